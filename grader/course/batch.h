/* Grades a class, or one shard of it. Each student is read and graded in a process of their own. */
#pragma once

#include "course/manifest.h"

struct batch_request {
    struct run_request grading; /* its `jobs` are for the whole class */
    struct shard shard;
    const char *folder; /* of the store */

    void (*start)(const struct roster *roster); /* called once the store is taken */

    /* Called as each student is done. `is_new` is false if an earlier run's verdicts held. */
    void (*progress)(const struct row *row, bool is_new, size_t done, size_t total);
};

/* Brings the store up to date, and fills in its manifest. False if the batch had to stop. */
bool batch_run(struct assignment *assignment, const struct roster *roster,
               const struct batch_request *request, struct manifest *manifest, struct error *error);
