/* What `pagelab explore` has tried, and what it has found. */
#pragma once

#include "base/buffer.h"
#include "report/style.h"
#include "result/outcome.h"
#include "suite/traits.h"

struct discovery {
    char *name, *file; /* of its test, and the text of that */
    char *message, *location;
    char *replay; /* NULL unless the test was saved */
    enum rule rule;
    uint32_t steps;
    uint32_t traits;
    uint64_t run; /* the first that showed it, from 1 */
    struct strings backtrace;
};

struct exploration {
    uint64_t seed, runs, failed_runs;
    ARRAY(struct discovery) findings;
    struct strings policies;  /* that it drew from */
    struct strings unwritten; /* hooks whose stubs kept something out */
    struct strings unreached; /* such as "student/evict.c:41" */
    uint64_t runs_with[TRAIT_COUNT], facts[FACT_COUNT];
};

#define OWNED_EXPLORATION __attribute__((cleanup(exploration_free))) struct exploration

extern const struct field discovery_fields[], exploration_fields[];

void exploration_write_text(const struct exploration *exploration, const struct report_style *style,
                            struct buffer *text);
void exploration_free(struct exploration *exploration);
