/* What a search draws from: the parts that count, as far as the submission has written them. */
#pragma once

#include "explore/exploration.h"
#include "run/executor.h"

/*
 * Fills the test that every run is like, but for its policy, and the exploration's `policies` and
 * `unwritten`. `part` may be NULL. The executor must have built its kernels.
 */
bool scope_find(struct executor *executor, const char *part, struct test *like,
                struct exploration *exploration, struct error *error);

void scope_note_stub(struct exploration *exploration, const char *hook);
