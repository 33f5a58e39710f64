/* Grades one submission: builds it, runs the chosen tests side by side, and adds up the points. */
#pragma once

#include "base/json.h"
#include "score/grader.h"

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
    bool ignore_needs;

    /* Results of an earlier grading, or NULL. A test is not run again if nothing has changed. */
    const json_t *earlier;
    bool boots_nothing; /* then grading fails, blaming nobody, if `earlier` does not suffice */

    /* Called as each test is decided; may be NULL. */
    void (*progress)(const json_t *test, size_t done, size_t total);
};

bool grade_chooses(const struct grade_request *request, const struct suite_entry *entry);

/* Fails if the request chooses no test, or a chosen test has a mistake in its steps. */
bool grade_check_request(const struct grader *grader, const struct grade_request *request,
                         struct error *error);

/* Starts what the chosen tests will be forked from. Before forking workers, it serves them all. */
void grade_start_servers(struct grader *grader, const struct grade_request *request);

/* The results of docs/results.md. NULL if grading could not take place at all. */
json_t *grade_submission(struct grader *grader, const struct submission *submission,
                         const struct grade_request *request, struct error *error);
