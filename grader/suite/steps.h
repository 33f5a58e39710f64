/* Compiles a test's [steps]. */
#pragma once

#include "suite/plan.h"
#include "suite/test_file.h"

/* An error names the test's file and line. */
bool plan_compile(const struct test *test, const struct machine_settings *settings, uint64_t seed,
                  struct plan *plan, struct error *error);

/* One actor makes the trace's references. Page n of the trace is page n % 512 of region n / 512. */
bool plan_from_trace(const struct trace *trace, uint32_t tick_every, struct plan *plan,
                     struct error *error);

void plan_free(struct plan *plan);
