/* Belady's optimal replacement: the yardstick. */
#pragma once

#include "trace/trace.h"

/* What one reference did: no fault, a fault into a free frame, or a fault that evicted a page. */
#define OUTCOME_HIT UINT32_MAX
#define OUTCOME_FREE_FRAME (UINT32_MAX - 1)

/*
 * O(n log frames). Of the pages never used again, the one with the lowest number goes.
 * If `outcomes` is not NULL it gets one entry per reference: an OUTCOME or the evicted page.
 * `frames` is at least 1, and `count` at most TRACE_REFERENCES_MAX.
 */
struct paging_counts opt_run(const reference_t *references, size_t count, uint32_t frames,
                             uint32_t *outcomes);

/* The counts for each number of frames from `least` to `most`. The future lies in a spool. */
bool opt_curve(const struct trace *trace, uint32_t least, uint32_t most,
               struct paging_counts *counts, struct error *error);
