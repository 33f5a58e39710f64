/* The rubric and all the tests in a tests folder. */
#pragma once

#include "suite/entries.h"

/* Reads FOLDER/rubric.ini, FOLDER/public and, if it is there, FOLDER/hidden, but for the paths in
 * `left_out`. The parts must outlive the suite. */
bool suite_read(const char *folder, const struct parts *parts, const struct strings *left_out,
                struct suite *suite, struct error *error);
void suite_free(struct suite *suite);

const struct suite_entry *suite_find(const struct suite *suite, const char *name);

/* A hidden test draws from the grading seed. A public one is the same for everyone. */
uint64_t test_seed(const struct test *test, uint64_t grading_seed);
