/* One boot of one kernel on one test. */
#pragma once

#include "checked/analysis.h"
#include "checked/compiled.h"
#include "judge/judge.h"
#include "machine/machine.h"
#include "suite/suite.h"

struct test_run {
    struct machine_job job; /* it points into the run, which therefore must not move */
    struct judge_settings settings;
    struct plan plan;
    struct judge *judge;
    struct analysis *analysis; /* of a checked build */
    struct compiled compiled;  /* likewise */
    char *program;
    bool is_ranked;
};

#define OWNED_TEST_RUN __attribute__((cleanup(test_run_free))) struct test_run

/* A test is tried on draw 0, and on the next ones if a draw does not bring its premise about. */
uint64_t test_run_seed(const struct test *test, uint64_t grading_seed, uint32_t draw);

/* Draws all that the seed decides. `settings` is the test's `machine` or its `baseline`. */
bool test_run_prepare(struct test_run *run, const struct provided *provided,
                      const struct kernel *kernel, const struct test *test,
                      const struct machine_settings *settings, uint64_t seed, struct error *error);

/* Has the test's scripts run. They are for a submission: the reference only gives a yardstick. */
bool test_run_add_checks(struct test_run *run, const struct test *test, struct error *error);

/* For a run of the checked build. */
void test_run_make_checked(struct test_run *run, const struct checking *checking);

/* Gives the job a new judge with the run's `settings`. test_run_perform does this itself. */
void test_run_new_judge(struct test_run *run);

/* Fails only for the host's faults. */
bool test_run_perform(struct test_run *run, struct outcome *outcome, struct error *error);

void test_run_free(struct test_run *run);
