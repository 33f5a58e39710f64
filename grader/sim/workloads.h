/* The tests that set a policy against Clock, run on the host with their limits and the rank. */
#pragma once

#include "run/assignment.h"

/* Runs each such public test of `policy` that `glob` matches. `*passed` is false if a limit is
 * missed. */
bool workloads_run(const struct assignment *assignment, const struct submission *submission,
                   const char *policy, const char *glob, uint64_t seed, struct buffer *text,
                   struct buffer *console, bool *passed, struct error *error);
