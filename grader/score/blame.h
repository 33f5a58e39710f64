/* What follows for a failed test from its run with the reference's version of the rest. */
#pragma once

#include "result/results.h"
#include "suite/test_file.h"

/* The submission's version of one piece. */
struct suspect {
    const char *file;    /* of a bitmap or policy, or NULL */
    const char *failure; /* why it does not build, or NULL */
    bool is_different;   /* from the reference's */
};

/* That run passed, so the test does. Its own failure becomes an excuse. */
void blame_the_rest(struct test_verdict *verdict, const struct test *test,
                    const struct suspect suspects[PIECE_COUNT]);

/* That run failed too. */
void blame_the_subject(struct test_verdict *verdict, const struct test *test,
                       const struct suspect suspects[PIECE_COUNT]);
