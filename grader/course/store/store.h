/*
 * The folder that a batch writes. Files are replaced whole and synced, so a crash or a power cut
 * leaves the old or the new.
 *
 *   grades.csv, class.html, and an import file for each course system
 *   students/KEY/      what that student may see
 *   staff/KEY/         results.json, student/ as it was graded, runs/ and earlier/
 *   staff/batch.json   the manifest
 */
#pragma once

#include "course/store/manifest.h"
#include "course/store/repair.h"

#define STORE_EARLIER "earlier" /* results and code that a regrade has replaced */

struct store {
    const char *folder;
    int lock; /* a descriptor, plus one */
    struct repair repair;
};

#define OWNED_STORE __attribute__((cleanup(store_close))) struct store

/*
 * Takes the folder for the batch that `manifest` describes, and marks that as unfinished. Refuses
 * a folder that is in use, or holds another seed's or shard's results, or files of somebody else.
 * Damaged files are named on stderr.
 */
bool store_open(const char *folder, struct manifest *manifest, struct store *store,
                struct error *error);

/* A finished one lists the files, and then fails if one that was damaged could not be made again.
 */
bool store_save_manifest(const struct store *store, struct manifest *manifest, bool finished,
                         struct error *error);
void store_close(struct store *store);

bool store_has_manifest(const char *folder);
bool store_read_manifest(const char *folder, struct manifest *manifest, struct error *error);

/* The names that match `glob` in the folder that `format` gives; none if that cannot be read. */
struct strings store_list(const char *glob, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A student's folders and staff results. The caller frees the names. */
char *store_staff_folder(const char *folder, const char *key);
char *store_student_folder(const char *folder, const char *key);
bool store_read_results(const char *folder, const char *key, struct results *results,
                        struct error *error);

/* Any results of this submission that are kept under the key. If none are, `results` stay zeroed.
 */
bool store_find_results(const char *folder, const char *key, struct digest submission,
                        struct results *results);

/* The same for its runs. */
bool store_read_runs(const char *folder, const char *key, struct digest submission,
                     struct runs *runs);
bool store_save_runs(const char *folder, const char *key, struct digest submission,
                     const struct runs *runs, struct error *error);

/* Creates the folder if need be. A file that already holds these bytes is left alone. */
bool store_save(const char *folder, const char *name, const struct buffer *bytes,
                struct error *error);
