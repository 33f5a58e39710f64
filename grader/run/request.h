/* Which tests to run, and how. */
#pragma once

#include "suite/suite.h"

#define DEFAULT_SEED 1
#define SEED_MAX (((uint64_t)1 << 53) - 1) /* every reader of JSON keeps it exact */

/* In the order of suite_choice_names. */
enum suite_choice {
    SUITE_ALL,
    SUITE_PUBLIC,
    SUITE_HIDDEN,
};

extern const char *const suite_choice_names[];

struct run_request {
    const char *path; /* of the submission, for the commands that replay a failure */
    enum suite_choice suite;
    const char *only; /* globs split by commas, or NULL */
    uint64_t seed;
    size_t jobs;
    bool ignore_needs; /* then no test is skipped, even under MARKING_SKIP */
    bool fails_fast;   /* the first failure ends the grading */
    bool is_unmixed;   /* only the submission's own kernel is booted */

    /* Results of an earlier grading, or NULL. Verdicts that still hold are moved out of them. */
    struct results *earlier;
    bool boots_nothing; /* then grading fails, blaming nobody, if `earlier` does not suffice */

    /* Called as each test is decided; may be NULL. */
    void (*progress)(const struct test_verdict *test, size_t done, size_t total);
};

bool run_chooses(const struct run_request *request, const struct suite_entry *entry);
bool run_chooses_hidden(const struct run_request *request, const struct suite *suite);

/* Whether `only` leaves out none of the tests that `suite` chooses. */
bool run_is_whole(const struct run_request *request, const struct suite *suite);
