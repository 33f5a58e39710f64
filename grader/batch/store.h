/*
 * The folder that a batch writes. Each file is replaced whole, so a crash leaves the old or the
 * new.
 *
 *   grades.csv, moodle.csv, canvas.csv, class.html
 *   students/KEY/      what that student may see
 *   staff/KEY/         results.json, and student/ as it was graded
 *   staff/batch.json   the manifest:
 *
 *     format, title, seed, shard, shards, finished
 *     hashes      {class, download, tests, points, reference, tools}
 *     chosen      the names of the tests that were run; `whole` if those are all
 *     imported    the names of the tests that the import files count
 *     warnings    {text} for each entry of the download that is ignored or odd
 *     basis       a hash of all that the verdicts rest on, besides the submission
 *     students    a row for each: {key, name, id, platform, late, status, score, max_score, note}
 *
 * A row's status is "graded", "refused" (by intake: no points), "review" (for a person to settle;
 * it has a score if anything could be graded) or "error" (no score at all).
 */
#pragma once

#include "base/json.h"

#define STORE_FORMAT 1

struct store {
    const char *folder;
    int lock; /* a descriptor, plus one */
};

#define OWNED_STORE __attribute__((cleanup(store_close))) struct store

/*
 * Takes the folder for the batch that `manifest` describes, and marks that as unfinished. Refuses
 * a folder that is in use, or holds another seed's or shard's results, or files of somebody else.
 */
bool store_open(const char *folder, json_t *manifest, struct store *store, struct error *error);
bool store_finish(const struct store *store, json_t *manifest, struct error *error);
void store_close(struct store *store);

bool store_has_score(const json_t *row);    /* and so reports */
bool store_has_verdicts(const json_t *row); /* its tests were run */

/* False if the import files count other tests than this partial run does, and so must stay. */
bool store_owns_imports(const json_t *manifest);

bool store_has_manifest(const char *folder);
json_t *store_read_manifest(const char *folder, struct error *error);

/* A student's folders and staff results. The caller frees the names. */
char *store_staff_folder(const char *folder, const char *key);
char *store_student_folder(const char *folder, const char *key);
json_t *store_read_results(const char *folder, const char *key, struct error *error);

/* Creates the folder if need be. A file that already holds these bytes is left alone. */
bool store_save(const char *folder, const char *name, const struct buffer *bytes,
                struct error *error);
