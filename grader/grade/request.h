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

struct grade_request {
    const char *path; /* of the submission, for the commands that replay a failure */
    enum suite_choice suite;
    const char *only; /* globs split by commas, or NULL */
    uint64_t seed;
    size_t jobs;
    bool ignore_needs; /* then no test is skipped, whatever the rubric says */
    bool fails_fast;   /* the first failure ends the grading */
    bool is_unmixed;   /* only the submission's own kernel is booted */

    /* Called as each test is decided; may be NULL. */
    void (*progress)(const char *test, enum status status, size_t done, size_t total);
};

bool request_chooses(const struct grade_request *request, const struct suite_entry *entry);
bool request_chooses_hidden(const struct grade_request *request, const struct suite *suite);

/* Whether `only` leaves out none of the tests that `suite` chooses. */
bool request_is_whole(const struct grade_request *request, const struct suite *suite);
