/* The kernels of one grading: the submission's own, and its mixtures with the reference. */
#pragma once

#include "build/solution.h"
#include "run/assignment.h"

struct mixture {
    struct digest key;
    struct kernel kernel; /* with no folder if it does not link */
};

struct kernels {
    struct assignment *assignment;
    const struct submission *submission;
    struct kernel own;     /* with no folder if the pager does not build */
    struct kernel checked; /* with no folder until it is needed, or if it does not build */
    bool has_tried_checked;
    struct solution solution, reference; /* empty until a failure calls for them */
    ARRAY(struct mixture) mixtures;
};

/* BLAME_SUBMISSION if no test can run. Warnings, and pieces that are left out, are noted. */
bool kernels_build(struct kernels *kernels, struct results *results, struct error *error);

/* Fails the test if a piece that it needs did not build: before its run, or at the bitmap's stub.
 */
bool kernels_refuse(const struct kernels *kernels, const struct test *test,
                    struct test_verdict *verdict);

/* Builds `checked`, the first time. Fails only for the host's faults. */
bool kernels_build_checked(struct kernels *kernels, struct error *error);

/* Whether the failure could be the fault of a piece that the test is not about. */
bool kernels_doubt(const struct kernels *kernels, const struct test *test,
                   const struct test_verdict *verdict);

/*
 * For a test that has not passed. `mixed` gets the kernel to try it on, which `kernels` owns. It
 * has no folder if there is none, or if the verdict is settled without a run.
 */
bool kernels_mix(struct kernels *kernels, const struct test *test, struct test_verdict *verdict,
                 struct kernel *mixed, struct error *error);

/* Takes the status of the run on that kernel, which is all that ever leaves such a run. */
void kernels_conclude(const struct kernels *kernels, const struct test *test, enum status mixed,
                      struct test_verdict *verdict);

void kernels_free(struct kernels *kernels);
