/* Sums up the tests, and folds those that did not pass under the few causes behind them. */
#pragma once

#include "result/results.h"

struct tally {
    size_t tests, with[STATUS_ERROR + 1];
    points_t score;
    points_t judged;   /* the points of the tests that have a verdict */
    points_t unjudged; /* those of the tests on which the grader failed */
    size_t hidden_tests, hidden_errors;
    points_t hidden_points;
};

/* Of one part, or of all if that is NULL. */
struct tally tally_tests(const struct results *results, const char *part);

enum cause_kind { CAUSE_GRADER, CAUSE_BUILD, CAUSE_RULE, CAUSE_UNWRITTEN };

typedef ARRAY(const struct test_verdict *) test_pointers;

struct cause {
    enum cause_kind kind;
    const struct test_verdict *test; /* the one that shows it best: a public one if there is any */
    test_pointers alike;             /* other tests that broke the same rule at the same place */
    test_pointers waiting;           /* tests that failed or were not run because of one of these */
    points_t points;                 /* of all three */
};

/* The grader's errors come first, and then what costs most. */
typedef ARRAY(struct cause) cause_list;
#define OWNED_CAUSES __attribute__((cleanup(causes_free))) cause_list

/* They point into `results`. */
cause_list causes_find(const struct results *results);
void causes_free(cause_list *causes);

static inline size_t cause_test_count(const struct cause *cause)
{
    return 1 + cause->alike.count + cause->waiting.count;
}
