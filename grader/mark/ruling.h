/* From one test's runs so far to the runs that it needs next, or else to how it has fared. */
#pragma once

#include "mark/marker.h"

/* Why the submission's own kernel did not pass. */
enum reason {
    REASON_NONE,
    REASON_BUILD,        /* a piece that the test needs does not build */
    REASON_SCRIPT,       /* a script rejected the run */
    REASON_RULE,         /* the run broke a rule */
    REASON_CHECKED_RULE, /* a run of the checked build did */
    REASON_VICTIMS,      /* its faults or victims are not the reference's */
    REASON_RESULTS,      /* its program proved less than on the reference */
    REASON_DEMAND,       /* it missed a `require` or a `prove` */

    /* These are not the student's fault. */
    REASON_UNFORCED,         /* no draw brought the test's race about */
    REASON_REFERENCE_BREAKS, /* the reference broke a rule */
    REASON_REFERENCE_MISSES, /* the reference missed a demand on every draw */
    REASON_HOST,
};

/* The runs of one workload. Each outcome is NULL unless the test has needed it. */
struct draw {
    const struct run *run; /* the own one, or the mixed one */
    const struct outcome *reference, *baseline;
};

/* It points into the marker's runs, and is good until a run of this test is added. */
struct ruling {
    ARRAY(struct run_key) needed; /* while there is one, nothing else counts */
    enum reason reason;
    struct draw own;
    const struct demand *missed;         /* for the three reasons that are about one */
    const struct broken_piece *obstacle; /* for REASON_BUILD */
    const struct run *failed;            /* for REASON_HOST and REASON_CHECKED_RULE */
    bool failed_while_mixed;             /* for REASON_HOST */

    /* Of the checked build. */
    const struct outcome *analysed; /* NULL, or the run whose findings count */
    bool lacks_checked_build;
    bool was_cut_short; /* by a lack of stack or time that only the checks brought about */

    const struct run *mixed;  /* NULL, or the last mixed run */
    enum status mixed_status; /* STATUS_OPEN unless that has passed or failed */
};

/* `runs` is NULL if the test has none yet. The caller frees the ruling's `needed.items`. */
struct ruling ruling_make(const struct marker *marker, const struct test *test,
                          const struct test_runs *runs);

/* As far as the test's own runs decide it. */
enum status ruling_status(const struct ruling *ruling);

/* The run of the submission's own code that shows the reason. NULL if none has counted. */
const struct run *ruling_evidence(const struct ruling *ruling);

/* Whether a failure could be the fault of a piece that the test is not about. */
bool ruling_may_blame_others(const struct marker *marker, const struct test *test,
                             const struct ruling *ruling);

/* Replaces a mixed run's outcome with its summary. This comes before the run is kept. */
void ruling_summarise(const struct test *test, const struct test_runs *runs, struct run *mixed);

/* The demand's number, or its share of the baseline's. */
uint64_t demand_limit(const struct demand *demand, const struct outcome *baseline);
