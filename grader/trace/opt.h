/* Belady's optimal replacement: the yardstick, and the grader's only replacement algorithm. */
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
