/* Who is in a class, and which files and folders of the download are whose. */
#pragma once

#include "base/hash.h"
#include "course/platform.h"

#define MANIFEST_NAME "batch.json" /* lies among the students' folders, so it is nobody's key */

struct upload {
    char *source; /* its path in the download, which may lead through an archive */
    char *path;   /* its path within the student's submission; empty for the whole of it */
};

struct attempt {
    time_t time; /* as in struct label */
    ARRAY(struct upload) uploads;
    size_t work; /* as in struct node */
};

struct student {
    char *key; /* unique in the class, clean, and fit to name a folder */
    char *name, *id;
    const struct platform *platform; /* or NULL */
    bool is_late;
    char *doubt;                    /* NULL, or why a person should look at whose work it is */
    ARRAY(struct attempt) attempts; /* at least one; the latest is the last */
};

struct roster {
    const char *path;               /* of the download */
    ARRAY(struct student) students; /* sorted by key */
    char *layout;                   /* in words */
    struct digest hash;             /* of all that the students sent, however it is packed */
    struct strings warnings;
};

#define OWNED_ROSTER __attribute__((cleanup(roster_free))) struct roster

/* `stub_folder` is as for intake_read. Fails if it finds nobody. */
bool roster_read(const char *path, const char *stub_folder, struct roster *roster,
                 struct error *error);
void roster_free(struct roster *roster);

/* The one that is graded. */
const struct attempt *student_attempt(const struct student *student);
