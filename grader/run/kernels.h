/* The kernels that one submission is run on. Each is built when it is first needed. */
#pragma once

#include "build/solution.h"
#include "run/assignment.h"

struct mixture {
    struct digest key;
    struct kernel kernel; /* with no folder if it does not link */
};

/* Set the first two. */
struct kernels {
    struct assignment *assignment;
    const struct submission *submission;
    struct kernel own;     /* with no folder if the pager does not build */
    struct kernel checked; /* with no folder until it is needed, or if it does not build */
    struct kernel covered; /* likewise */
    bool has_tried_checked;
    struct solution solution, reference; /* empty until a failure calls for them */
    ARRAY(struct mixture) mixtures;
};

#define OWNED_KERNELS __attribute__((cleanup(kernels_free))) struct kernels

/* Builds what it can of the submission. Here and below, only the host's faults are failures. */
bool kernels_build(struct kernels *kernels, struct build_result *build, struct error *error);

/* If that makes it too large or too slow to build, there is none, and this is no failure. */
bool kernels_build_covered(struct kernels *kernels, struct error *error);

/*
 * Finds the kernel for the run's role, after kernels_build. `kernels` owns it. If there is none,
 * the run's state says why.
 */
bool kernels_find(struct kernels *kernels, const struct test *test, struct run *run,
                  struct kernel *kernel, struct error *error);

void kernels_free(struct kernels *kernels);
