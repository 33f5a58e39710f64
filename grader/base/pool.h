/* Runs tasks side by side, each in a process of its own, so that one that dies takes no other. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <sys/types.h>

#define POOL_WIDTH_MAX 256

/* Set `width` and leave the rest zero. */
struct pool {
    size_t width, count;
    bool has_few_tasks; /* then a task may use every CPU, instead of keeping to one */
    struct worker {
        pid_t process;
        int output;
        size_t task;
        int cpu; /* the one that it keeps to, or -1 */
    } workers[POOL_WIDTH_MAX];
};

#define OWNED_POOL __attribute__((cleanup(pool_stop))) struct pool

/* Runs in the new process. What it appends to `result` comes back from pool_collect. */
typedef void pool_work(void *context, size_t task, struct buffer *result);

/* The CPUs that this process can keep busy, a container's quota included. */
size_t pool_default_width(void);

bool pool_start(struct pool *pool, pool_work *work, void *context, size_t task,
                struct error *error);

/* Waits for any task of a pool that is not empty. False, with `*task` set, if its process died. */
bool pool_collect(struct pool *pool, size_t *task, struct buffer *result, struct error *error);

/* Kills what is still running. */
void pool_stop(struct pool *pool);

/* The same for this process's newest pool. Safe in a signal handler. */
void pool_abandon(void);
