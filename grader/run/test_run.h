/* One boot of one kernel on one test. */
#pragma once

#include "checked/analysis.h"
#include "judge/judge.h"
#include "machine/machine.h"
#include "result/runs.h"
#include "suite/suite.h"

/* All that decides a run. Every machine that boots a test is made from one of these. */
struct run_spec {
    const struct kernel *kernel;
    const struct test *test;
    uint64_t seed; /* of the test, from which each draw's is derived */
    struct run_key key;
};

struct test_run {
    struct machine_job job; /* it points into the run, which therefore must not move */
    struct judge_settings settings;
    struct plan plan;
    struct judge *judge;
    struct analysis *analysis;    /* of a checked build */
    struct debug_info debug_info; /* likewise */
    char *program;
    bool is_ranked;
};

#define OWNED_TEST_RUN __attribute__((cleanup(test_run_free))) struct test_run

/* A test is tried on draw 0, and on the next ones if a draw does not bring its premise about. */
uint64_t run_spec_seed(const struct run_spec *spec);

/* Draws all that the seed decides. */
bool test_run_prepare(struct test_run *run, const struct provided *provided,
                      const struct run_spec *spec, struct error *error);

/* Gives the job a new judge with the run's `settings`. test_run_perform does this itself. */
void test_run_new_judge(struct test_run *run);

/* Fails only for the host's faults. */
bool test_run_perform(struct test_run *run, struct outcome *outcome, struct error *error);

void test_run_free(struct test_run *run);

/* What one worker makes its runs with. The servers and the GDB may be NULL. */
struct bench {
    const struct provided *provided;
    const struct fork_servers *servers;
    const struct gdb *gdb;
    bool has_lost_gdb; /* then each further run has a GDB of its own */
};

/* Prepares and performs. */
bool bench_run(struct bench *bench, const struct run_spec *spec, struct outcome *outcome,
               struct error *error);
