/* What goes into a run of one policy and what comes out, wherever it runs. */
#pragma once

#include <stdint.h>

/* A page, numbered densely in order of first use, with the top bit set for a store. */
typedef uint32_t reference_t;
#define REFERENCE_STORE 0x80000000u
#define REFERENCE_PAGE(reference) ((reference) & ~REFERENCE_STORE)

#define PAGE_NONE UINT32_MAX

struct paging_counts {
    uint64_t faults;     /* cold misses count */
    uint64_t writebacks; /* pages written out, to evict or to clean them */
};

struct page_fault {
    uint32_t reference; /* from 0 */
    uint32_t victim;    /* a page, or PAGE_NONE if a frame was free */
    uint32_t frame;
};
