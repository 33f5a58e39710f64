/* A set of source files in memory. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/hash.h"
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
    char *doubt;         /* NULL, or why a person should look at the upload; it is a warning too */
    bool may_lack_files; /* of what was sent, only the .c and .h files could be read */
};

#define OWNED_SUBMISSION __attribute__((cleanup(submission_free))) struct submission

/* Adds pagelab's own files from HOME/FOLDER that match `glob`, each named FOLDER/NAME. */
bool sources_read(const char *home, const char *folder, const char *glob,
                  struct submission *sources, struct error *error);

/* Writes each file under FOLDER/PREFIX, with the folders that its name needs. */
bool sources_write(const struct submission *sources, const char *folder, const char *prefix,
                   struct error *error);

/* By its name in any letter case; NULL if there is none. */
const struct source_file *submission_find(const struct submission *submission, const char *name);

void submission_sort(struct submission *submission);
struct digest submission_hash(const struct submission *submission);

/* What an object depends on besides its own source: the headers, unless a .c file is included. */
struct digest sources_context(const struct submission *submission);

void submission_free(struct submission *submission);
