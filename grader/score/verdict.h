/* From the outcomes of its runs to one test's verdict, whatever that is worth. */
#pragma once

#include "intake/submission.h"
#include "result/results.h"
#include "suite/test_file.h"

/* The runs of one test. */
enum role {
    ROLE_SUBMISSION,
    ROLE_REFERENCE, /* the reference on the same settings */
    ROLE_BASELINE,  /* the reference on the [baseline] settings */
    ROLE_COUNT,
};

bool verdict_needs(const struct test *test, enum role role);

/* A missed `require` or `prove` may be the fault of the workload that was drawn. */
enum doubt {
    DOUBT_NONE,
    DOUBT_ASK_REFERENCE, /* its run on the same draw would tell */
    DOUBT_DRAW,          /* another draw should be tried; a verdict on this one is `error` */
};

enum doubt verdict_doubt(const struct test *test, struct outcome *const outcomes[ROLE_COUNT]);

/* Decides `result`, and moves the evidence there. A role that has not run is NULL. */
void verdict_give(struct test_verdict *result, const struct test *test,
                  struct outcome *const outcomes[ROLE_COUNT], const struct submission *submission);

/* Fails the test for the rule that a run of the checked build has broken, whatever came before. */
void verdict_overrule(struct test_verdict *result, const struct test *test, struct outcome *checked,
                      const struct checking *checking, const struct submission *submission);
