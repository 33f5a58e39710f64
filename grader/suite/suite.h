/* The rubric and all the tests in a tests folder. */
#pragma once

#include "suite/rubric.h"
#include "suite/test_file.h"

struct suite_entry {
    struct test test;
    const struct part *part;
    points_t points;
    bool is_dropped; /* its part is, or one whose hooks it uses */
};

struct suite {
    struct rubric rubric;
    ARRAY(struct suite_entry) entries; /* by part, public before hidden, then by name */
    bool has_hidden;                   /* the folder hidden/ is there */
    const char *culprit; /* after a failure, the path of the test that is at fault; or NULL */
};

/* Reads FOLDER/rubric.ini, FOLDER/public and, if it is there, FOLDER/hidden, but for the paths in
 * `left_out`. */
bool suite_read(const char *folder, const struct strings *left_out, struct suite *suite,
                struct error *error);
void suite_free(struct suite *suite);

const struct suite_entry *suite_find(const struct suite *suite, const char *name);

/* A hidden test draws from the grading seed. A public one is the same for everyone. */
uint64_t test_seed(const struct test *test, uint64_t grading_seed);
