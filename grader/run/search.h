/* The run of a generated test: scenario after scenario until one fails, which is then shrunk. */
#pragma once

#include "run/test_run.h"
#include "scenario/scenario.h"

/* The file of a test that runs the scenario, with the part and the rule of `like`. */
char *search_write_test(const struct scenario *scenario, const struct test *like);

/* Reads such a file. It is the grader's own text, so a mistake in it is the host's. */
bool search_read_test(const char *text, struct test *test, struct error *error);

/*
 * The outcome is that of the failing scenario, or else of the first with an excuse, or else it has
 * only the sums of the facts. Unless `reference` is NULL, a scenario that it fails does not count.
 */
bool search_perform(struct bench *bench, const struct run_spec *spec,
                    const struct kernel *reference, struct outcome *outcome, struct error *error);
