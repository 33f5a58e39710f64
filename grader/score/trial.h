/*
 * A trial is one boot of one kernel on one test. What the judge found comes back as an
 * observation: JSON, so that it can cross a pipe, lie in the cache and ship in the handout.
 *
 *   rule, message, unwritten    the first violation; empty if there was none
 *   line, backtrace, timeline   where it happened
 *   frames, ticks, facts, schedule, console
 *   references                  ["A0", "A1 w", ...], with " w" after a store
 *   faults                      [{reference, page, victim, frame}]
 *   opt_faults                  in a ranked test
 */
#pragma once

#include "base/json.h"
#include "judge/judge.h"
#include "machine/machine.h"
#include "suite/suite.h"

struct trial {
    struct machine_job job; /* it points into the trial, which therefore must not move */
    struct judge_settings settings;
    struct plan plan;
    struct judge *judge;
    char *program;
    bool is_ranked;
};

#define OWNED_TRIAL __attribute__((cleanup(trial_free))) struct trial

/* A test is tried on draw 0, and on the next ones if a draw does not bring its premise about. */
uint64_t trial_seed(const struct test *test, uint64_t grading_seed, uint32_t draw);

/* Draws all that the seed decides. `settings` is the test's `machine` or its `baseline`. */
bool trial_prepare(struct trial *trial, const struct provided *provided,
                   const struct kernel *kernel, const struct test *test,
                   const struct machine_settings *settings, uint64_t seed, struct error *error);

/* Gives the job a new judge with the trial's `settings`. trial_run does this itself. */
void trial_seat_judge(struct trial *trial);

/* NULL only for the host's faults. */
json_t *trial_run(struct trial *trial, struct error *error);

void trial_free(struct trial *trial);
