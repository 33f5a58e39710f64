/* Puts what marking has decided about a test into the words and fields of a report. */
#pragma once

#include "mark/mark.h"

/* What the test's runs have excused. If a mixed run has passed, that is also their own failure. */
excuse_list verdict_excuses(const struct marker *marker, const struct mark *mark);

/* With no points and no `cause` yet. It takes the mark's excuses over. */
struct test_verdict verdict_make(const struct marker *marker, struct mark *mark);

/* For a test that fails before anything could run. */
struct test_verdict verdict_of_refusal(const struct test *test, const char *message);
