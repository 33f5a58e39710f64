/* The reference's outcomes: kept in the cache, and recorded for the handout, which has none. */
#pragma once

#include "run/assignment.h"

/* Fills a zeroed outcome and marks it `complete`, unless the reference must run for it. */
bool reference_run_find(const struct assignment *assignment, const struct run_spec *spec,
                        struct outcome *outcome, struct error *error);

/* A cache that cannot be written only costs time. */
void reference_run_keep(const struct assignment *assignment, const struct run_spec *spec,
                        const struct outcome *outcome);

/* Fails if the test compares with the reference, and there is neither that nor a recording. */
bool reference_runs_are_at_hand(const struct assignment *assignment, const struct test *test,
                                struct error *error);

/* Writes what reference_run_find reads from TESTS/expected when there is no reference. */
bool reference_runs_record(struct assignment *assignment, const char *folder, struct error *error);
