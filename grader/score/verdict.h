/* From observations to one test's verdict. Whether it passed is kept apart from what it is worth.
 */
#pragma once

#include "base/json.h"
#include "intake/intake.h"
#include "suite/test_file.h"

/* The trials of one test. */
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

enum doubt verdict_doubt(const struct test *test, json_t *const observations[ROLE_COUNT]);

/* Adds status, rule, message and the evidence to `result`; docs/results.md lists the fields. */
void verdict_give(json_t *result, const struct test *test, json_t *const observations[ROLE_COUNT],
                  const struct submission *submission);

void verdict_set(json_t *result, const char *status, const char *rule, const char *message);
