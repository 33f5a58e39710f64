/* Grades a class, or one shard of it. Each student is read and graded in a process of their own. */
#pragma once

#include "course/store/manifest.h"
#include "course/terms/terms.h"

struct batch_request {
    struct grade_request grading; /* its `jobs` are for the whole class */
    struct shard shard;
    struct terms terms;
    const struct roster *roster; /* empty if there is none */
    const char *folder;          /* of the store */

    /* Called once the store is taken. */
    void (*start)(const struct batch_request *request, const struct handins *handins);

    /* Called as each student is done. `is_new` is false if an earlier run's verdicts held. */
    void (*progress)(const struct row *row, bool is_new, size_t done, size_t total);
};

/* Brings the store up to date, fills in its manifest, and appends what a regrade has changed. False
 * if the batch had to stop. */
bool batch_run(struct assignment *assignment, const struct handins *handins,
               const struct batch_request *request, struct manifest *manifest,
               struct buffer *changes, struct error *error);
