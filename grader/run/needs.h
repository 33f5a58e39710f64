/* What `needs` does to a grading: it orders the tests, and under MARKING_SKIP it skips some. */
#pragma once

#include "run/grading.h"

/* Public tests come first, and each test after those that it needs. */
void needs_sort(struct grading *grading);

enum readiness { NEEDS_MET, NEEDS_OPEN, NEEDS_FAILED };

/* With NEEDS_FAILED, the job's result has its verdict. */
enum readiness needs_check(const struct grading *grading, const struct test_job *job);
