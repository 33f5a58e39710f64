/*
 * All that is known of one submission: how it built, and how each run ended. It holds no verdict
 * and no points, and nothing in it changes once it is there. So a batch stores it, and a new rubric
 * needs only mark/ again.
 */
#pragma once

#include "result/outcome.h"

/* Which kernel runs. */
enum role {
    ROLE_OWN,       /* the submission's */
    ROLE_REFERENCE, /* the reference, on the same settings */
    ROLE_BASELINE,  /* the reference, on the test's [baseline] settings */
    ROLE_CHECKED,   /* the submission's checked build */
    ROLE_MIXED,     /* the pieces that the test is about, and the reference's version of the rest */
    ROLE_COVERED,   /* the submission's, built so that it notes which of its code has run */
};

/* Tells one run of a test from its others. */
struct run_key {
    enum role role;
    uint32_t draw;      /* from 0; each has a workload of its own */
    bool excuses_waste; /* waste that the test is not about is noted, and the run goes on */

    /* For ROLE_CHECKED. */
    bool only_explains;            /* the test has failed already, so the run needs no patience */
    uint32_t open_arrays;          /* CHECKED_OPEN_ bits: indexes into these are not checked */
    uint64_t hold_at[HOLD_AT_MAX]; /* the accesses at which CPUs are held; or zeros */
};

/* Which kind of `require` or `prove` a run has missed, although it broke no rule. */
enum miss {
    MISS_NONE,
    MISS_FIGURE,
    MISS_RACE, /* a proof that depends on the kernel's timing */
};

/* The reference's code was in a mixed run's memory, so nothing else of that run is kept. */
struct run_summary {
    bool has_failed;
    enum miss miss;
};

/* One piece of the submission, as a mixed run sees it. */
struct mixed_piece {
    char *file; /* of a bitmap or a policy, or NULL */
    bool differs_from_reference;
};

struct run {
    struct run_key key;
    enum run_state {
        RUN_ENDED,
        RUN_NO_KERNEL,   /* the checked build or the mixture does not compile or link */
        RUN_SAME_KERNEL, /* the mixture would be the submission's own kernel */
    } state;
    bool has_outcome, has_summary; /* a mixed run has the second in place of the first */
    struct outcome outcome;
    struct run_summary summary;
    struct mixed_piece pieces[PIECE_COUNT];
    char *error; /* if the host failed, nothing else counts. Such a run is never stored */
};

struct test_runs {
    char *name;
    struct digest hash; /* of all that the runs depend on */
    ARRAY(struct run) runs;
};

struct broken_piece {
    enum piece_kind kind;
    char *failure;           /* the compiler's or the linker's words */
    char *location;          /* of the first error, or "" */
    struct strings policies; /* those that it stands for, if it is a policy */
};

struct build_result {
    struct digest hash; /* of the submission and the tools; empty until it is built */
    char *failure;      /* NULL, or why it does not build as a whole */
    bool has_kernel;    /* of the pieces that do build */
    ARRAY(struct broken_piece) broken; /* empty after a failure if no piece can be told apart */
    finding_list warnings;
};

struct runs {
    struct build_result build;
    ARRAY(struct test_runs) tests; /* sorted by name */
};

#define OWNED_RUNS __attribute__((cleanup(runs_free))) struct runs

extern const struct field runs_fields[];

bool run_keys_agree(const struct run_key *one, const struct run_key *other);

/* NULL if the test has no runs under this hash. */
const struct test_runs *runs_of_test(const struct runs *runs, const char *name, struct digest hash);

/* Takes the run over. The test's runs under another hash are dropped. */
void runs_add(struct runs *runs, const char *name, struct digest hash, struct run run);

/* Drops the runs at which the host failed, so that they are made again. */
void runs_drop_errors(struct runs *runs);

void run_free(struct run *run);
void runs_free(struct runs *runs);
