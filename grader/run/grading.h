/* The state of one submission's grading. */
#pragma once

#include "machine/gdb.h"
#include "run/kernels.h"
#include "run/request.h"
#include "score/verdict.h"

enum stage {
    STAGE_WAITING,
    STAGE_OWN,     /* the submission's own kernel runs */
    STAGE_CHECKED, /* its checked build runs: once, and again for each side of its races */
    STAGE_MIXED,   /* one of those has failed, and its mixture with the reference runs */
    STAGE_DONE,
};

struct test_job {
    const struct test *test;
    struct test_verdict *result;
    enum stage stage;
    uint32_t draw;            /* of this stage */
    struct kernel kernel;     /* of this stage; the grading's `kernels` own it */
    struct checking checking; /* of this run, in STAGE_CHECKED */
    uint32_t checked_runs;
    uint32_t racing[2][HOLD_AT_MAX];
    finding_list findings;                /* for the result, once that is decided */
    uint64_t seed;                        /* of the draw */
    struct outcome *outcomes[ROLE_COUNT]; /* NULL, or in `store` */
    struct outcome store[ROLE_COUNT];
    struct gdb gdbs[ROLE_COUNT]; /* while that run is under way */
    bool wanted[ROLE_COUNT], started[ROLE_COUNT];
    char *first_errors[ROLE_COUNT]; /* after one, the run is tried once more */
};

typedef ARRAY(struct test_job) job_list;

struct grading {
    struct assignment *assignment;
    const struct submission *submission;
    const struct run_request *request;
    struct kernels kernels;
    job_list jobs;
    size_t decided;
    size_t end; /* the jobs from here on do not count, after a failure with `fails_fast` */
    ARRAY(struct gdb) idle_gdbs;
};
