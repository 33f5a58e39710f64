/* All that marking reads. Nothing in mark/ starts a process, opens a file or looks at a clock. */
#pragma once

#include "intake/submission.h"
#include "result/runs.h"
#include "suite/suite.h"

/* What a rubric's way of marking does. */
struct scheme {
    bool excuses_waste;     /* waste fails only the tests that are about it */
    bool salvages_build;    /* a piece that does not build fails only the tests that need it */
    bool explains_failures; /* a failed test also runs on the checked build */
    bool charges_once;      /* by mixed runs; and failures that follow from another are named */
    bool skips;             /* a test is not run if one that it `needs` has failed */
};

/* The one place that tells the two ways of marking apart. */
static inline struct scheme scheme_of(const struct rubric *rubric)
{
    if (rubric->marking == MARKING_SKIP)
        return (struct scheme){.skips = true};
    return (struct scheme){.excuses_waste = true,
                           .salvages_build = true,
                           .explains_failures = true,
                           .charges_once = true};
}

struct marker {
    const struct suite *suite;
    struct scheme scheme;
    const struct runs *runs;
    const struct submission *submission, *stubs;
    bool has_reference; /* a handout has only recordings of it, which are of the first draw */
    bool may_mix;       /* false if only the submission's own kernels are to run */
    bool fails_fast;    /* the first failure ends the grading */
    bool is_whole;      /* no test is left out that might pay for another's excuse */
};
