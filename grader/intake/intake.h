/* Finds a student's sources in a folder or an archive, as students really send them. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"

/* A submission past one of these is refused. */
enum {
    INTAKE_ARCHIVE_BYTES_MAX = 100 << 20,
    INTAKE_UNPACKED_BYTES_MAX = 256 << 20,
    INTAKE_ENTRIES_MAX = 20000,              /* files and folders of any kind */
    INTAKE_ALL_SOURCES_BYTES_MAX = 32 << 20, /* .c and .h files, in student/ or not */
    INTAKE_SOURCES_MAX = 200,                /* in student/ */
    INTAKE_SOURCE_BYTES_MAX = 1 << 20,       /* each one in student/ */
    INTAKE_NAME_BYTES_MAX = 200,             /* relative to student/ */
};

struct source_file {
    char *name;         /* relative to student/, such as "clock.c" or "lib/queue.h" */
    struct buffer text; /* UTF-8 with LF line ends */
};

struct submission {
    ARRAY(struct source_file) files; /* sorted by name */
    struct strings warnings; /* for the student, such as a file that fell back to its stub */
    char *doubt; /* NULL, or why a person should look at the upload; it is a warning too */
};

/*
 * Reads the submission at `path` into memory. `stub_folder` is the skeleton's student/: it names
 * the expected files and supplies those that are missing. Any refusal is BLAME_INPUT; stubs that
 * cannot be read are BLAME_HOST. On failure `submission` is left empty.
 */
bool intake_read(const char *path, const char *stub_folder, struct submission *submission,
                 struct error *error);

/* The same for files that the caller has listed, such as one student's in a class download. */
struct listing;
bool intake_from_listing(const struct listing *listing, const char *stub_folder,
                         struct submission *submission, struct error *error);

void submission_free(struct submission *submission);
