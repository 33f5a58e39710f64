/* What the shipped parts consist of, so that one that is dropped is not asked for elsewhere. */
#pragma once

#include "suite/plan.h"
#include "suite/rubric.h"
#include "suite/test_file.h"

/* Whether the rubric drops this part. Every other builds on the first two, so those stay as work.
 */
bool part_is_gone(const struct rubric *rubric, const char *name);

/* Whether the file of student/ belongs to a part that is gone. */
bool stub_is_gone(const struct rubric *rubric, const char *file);

/* Whether the test calls hooks of a part that is gone. A program's plan is empty. */
bool test_lacks_part(const struct rubric *rubric, const struct test *test, const struct plan *plan);
