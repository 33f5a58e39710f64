/*
 * Turns the specifications of runs into their outcomes, several at a time. It owns the workers and
 * the GDBs, tries a run again if the host fails, and knows nothing of verdicts or points.
 */
#pragma once

#include "base/pool.h"
#include "machine/gdb.h"
#include "run/kernels.h"

struct task {
    enum { TASK_NONE, TASK_RUNNING, TASK_DONE } state;
    struct run_spec spec;
    struct kernel kernel;
    struct run run;
    struct gdb gdb;
    char *first_error; /* after one, the run is tried once more */
    bool asks_reference;
};

/* Set `kernels` and the pool's width. */
struct executor {
    struct kernels kernels;
    struct pool pool;
    bool has_no_yardstick; /* a generated scenario counts even if the reference fails it too */
    struct task *tasks;    /* as many as the pool is wide */
    size_t count;          /* of those that were started and are not yet collected */
    ARRAY(struct gdb) idle_gdbs;
};

#define OWNED_EXECUTOR __attribute__((cleanup(executor_stop))) struct executor

/* Starts that many GDBs, and returns while they are still loading. Each serves run after run. */
bool executor_add_gdbs(struct executor *executor, size_t count, struct error *error);

static inline bool executor_has_room(const struct executor *executor)
{
    return executor->count < executor->pool.width;
}

/* Whether that run of the test is under way. With no key, whether any is. */
bool executor_is_running(const struct executor *executor, const struct test *test,
                         const struct run_key *key);

/* The role chooses the kernel, so `spec` has none. The test must stay until it is collected. */
bool executor_start(struct executor *executor, const struct run_spec *spec, struct error *error);

/* Waits for any run that was started. If the host failed at it twice, the run has an `error`. */
bool executor_collect(struct executor *executor, const struct test **test, struct run *run,
                      struct error *error);

void executor_stop(struct executor *executor);
