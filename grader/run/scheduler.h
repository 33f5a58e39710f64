/* Starts the runs that one submission's tests need, side by side, and has each test decided. */
#pragma once

#include "machine/gdb.h"
#include "run/assignment.h"
#include "run/request.h"
#include "score/verdict.h"

struct test_job {
    const struct test *test;
    struct test_verdict *result;
    uint64_t seed;                        /* of the result's draw */
    struct outcome *outcomes[ROLE_COUNT]; /* NULL, or in `store` */
    struct outcome store[ROLE_COUNT];
    struct gdb gdbs[ROLE_COUNT]; /* while that run is under way */
    bool wanted[ROLE_COUNT], started[ROLE_COUNT];
    char *first_errors[ROLE_COUNT]; /* after one, the run is tried once more */
    bool is_open;                   /* what it needs has passed */
};

struct grading {
    struct assignment *assignment;
    const struct submission *submission;
    const struct run_request *request;
    struct kernel kernel;
    ARRAY(struct test_job) jobs;
    size_t decided;
    ARRAY(struct gdb) idle_gdbs;
};

/* Returns while they are still starting. Each is kept from run to run. */
bool scheduler_add_gdbs(struct grading *grading, size_t count, struct error *error);
bool scheduler_run(struct grading *grading, struct error *error);
void grading_free(struct grading *grading);
