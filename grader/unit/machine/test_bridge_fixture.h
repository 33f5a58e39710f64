/* What the tests that boot a real Bochs share. */
#pragma once

#include "machine/machine.h"

struct bench {
    struct workspace workspace;
    struct provided provided;
    struct kernel kernel;
    char *program;
    struct machine_job job; /* two CPUs; the caller fills in `kernel`, and an observer */
};

/* The program is a file of selftest/guests. */
void bench_open(struct bench *bench, const char *program);
void bench_close(struct bench *bench);

#define ASSERT_DONE(call, error) ck_assert_msg(call, "%s", (error).message)
