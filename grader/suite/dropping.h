/* What goes when a rubric drops a part: its stubs, and the tests of other parts that need it. */
#pragma once

#include "suite/entries.h"
#include "suite/plan.h"

/* Whether the rubric drops this part. One that all others build on stays as work. */
bool part_is_gone(const struct suite *suite, const char *name);

/* Whether the file of student/ belongs only to parts that are gone. */
bool stub_is_gone(const struct suite *suite, const char *file, bool is_policy);

/* What the test does that only some parts serve, as a bit for each. A program's plan is empty. */
uint32_t test_features(const struct test *test, const struct plan *plan);

/* Those of the parts that are gone. */
uint32_t features_gone(const struct suite *suite);

/* Whether the test calls hooks or a policy of a part that is gone. */
bool test_lacks_part(const struct suite *suite, const struct suite_entry *entry);
