/* Which runs of the checked build follow a test's own run, and what they add to its verdict. */
#pragma once

#include "run/grading.h"

/* After the own run's verdict. `*is_due` says whether the job now has a kernel to run. */
bool checked_runs_begin(struct grading *grading, struct test_job *job, bool *is_due,
                        struct error *error);

/* Takes the outcome of one. Returns whether the job is set up for another. */
bool checked_runs_take(const struct grading *grading, struct test_job *job,
                       struct outcome *outcome);
