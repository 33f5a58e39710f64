/* What a trace is like, whatever the policy. Each of these takes one pass. */
#pragma once

#include "trace/trace.h"

/* Exact LRU's counts for each number of frames from `least` to `most`, by stack distances. */
bool lru_curve(const struct trace *trace, uint32_t least, uint32_t most,
               struct paging_counts *counts, struct error *error);

#define WORKING_SET_POINTS 200

struct working_set {
    size_t count;
    struct {
        size_t reference; /* from 1 */
        size_t pages;     /* used in the window that ends there */
    } points[WORKING_SET_POINTS];
};

bool working_set_measure(const struct trace *trace, size_t window, struct working_set *sizes,
                         struct error *error);
