/* The files of a finished batch with their checksums, by which damage to a store is found. */
#pragma once

#include "base/error.h"
#include "base/field.h"

#define STORE_RUNS "runs"         /* in staff/KEY/: a file for each submission that was run */
#define DAMAGED_SUFFIX ".damaged" /* of what is left of a file that was moved out of the way */

enum stored_kind {
    STORED_TABLE,   /* grades.csv and class.html */
    STORED_IMPORT,  /* for a course system */
    STORED_CHANGES, /* changes.csv */
    STORED_REPORT,
    STORED_RESULTS,
    STORED_RUNS,
    STORED_SOURCE,
};

struct stored_file {
    char *path; /* within the store */
    struct digest checksum;
    enum stored_kind kind; /* follows from the path, and is not stored */
    bool is_missing;       /* not stored */
};

typedef ARRAY(struct stored_file) inventory;

extern const struct field stored_file_fields[];

#define OWNED_INVENTORY __attribute__((cleanup(inventory_free))) inventory

/* Lists the store as it is now, in the order of the paths. */
bool inventory_take(const char *folder, inventory *files, struct error *error);

/*
 * Lists the files that are not as `expected` says, each with the checksum that it has now. Of a
 * file that is not expected, it can tell only whether it has the form that it should have.
 */
bool inventory_find_damage(const char *folder, const inventory *expected, inventory *damaged,
                           struct error *error);

/* In a list that is in the order of its paths. NULL if it is not there. */
struct stored_file *inventory_find(const inventory *files, const char *path);

void inventory_free(inventory *files);
