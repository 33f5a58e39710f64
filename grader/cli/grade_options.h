/* The options that all commands which run tests share. */
#pragma once

#include "cli/command.h"
#include "grade/grading.h"

/* clang-format off */
#define TESTS_OPTIONS \
    {"tests", "DIR", "the folder with rubric.ini, public/ and hidden/"}, \
    {"reference", "DIR", "the folder with the reference's student/"}
#define GRADING_OPTIONS \
    {"suite", "NAME", "public, hidden or all (the default: all that is present)"}, \
    {"only", "GLOB", "only the tests whose names match; commas split several globs"}, \
    {"seed", "N", "draws the hidden workloads (default: $PAGELAB_SEED, or 1)"}, \
    {"jobs", "N", "machines to run side by side (default: the number of CPUs)"}, \
    {"ignore-needs", NULL, "skip no test, even if the rubric has `marking = skip`"}, \
    {"allow-unprotected", NULL, "run hidden tests even if the sandbox cannot hide them"}, \
    TESTS_OPTIONS
/* clang-format on */

/* Reads those of the options above that the command has. */
bool grade_options_read(const struct arguments *arguments, struct grade_request *request,
                        struct error *error);

/* Opens the grader, and checks the request and the sandbox before anything is graded. If it is
 * sure that a machine will boot, Bochs is started meanwhile. */
bool grade_options_open(const struct arguments *arguments, const struct grade_request *request,
                        bool will_boot, struct assignment *assignment, struct error *error);

/* For a command with no report to hold the upload's warnings: it prints them. */
bool grade_options_submission(const char *path, const struct assignment *assignment,
                              struct submission *submission, struct error *error);
