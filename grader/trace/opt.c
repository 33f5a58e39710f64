#include "trace/opt.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/mman.h>

#define NOT_RESIDENT UINT32_MAX
#define HUGE_PAGE_SIZE ((size_t)2 << 20)

struct resident {
    uint32_t next_use;
    reference_t reference; /* its store bit says that the page is dirty */
};

/* The resident pages as a binary heap with the furthest next use on top. */
struct heap {
    struct resident *entries;
    uint32_t count;
    uint32_t *position_of_page;
};

static uint32_t count_pages(const reference_t *references, size_t count)
{
    uint32_t pages = 0;
    for (size_t i = 0; i < count; i++)
        if (REFERENCE_PAGE(references[i]) >= pages)
            pages = REFERENCE_PAGE(references[i]) + 1;
    return pages;
}

/* A long trace's array would cost a fault of the host's own for every 1,024 references. */
static void *allocate_large(size_t size)
{
    char *memory = allocate(size);
    size_t offset = -(uintptr_t)memory % HUGE_PAGE_SIZE;
    if (size > offset + HUGE_PAGE_SIZE)
        madvise(memory + offset, (size - offset) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    return memory;
}

/* A page's last use is followed by a time past the end: the lower the page, the later. */
static uint32_t *find_next_uses(const reference_t *references, size_t count, uint32_t pages)
{
    OWNED uint32_t *upcoming = allocate(pages * sizeof *upcoming);
    for (uint32_t page = 0; page < pages; page++)
        upcoming[page] = UINT32_MAX - page;
    uint32_t *next_uses = allocate_large(count * sizeof *next_uses);
    for (size_t i = count; i-- > 0;) {
        next_uses[i] = upcoming[REFERENCE_PAGE(references[i])];
        upcoming[REFERENCE_PAGE(references[i])] = (uint32_t)i;
    }
    return next_uses;
}

static void place(struct heap *heap, uint32_t position, struct resident entry)
{
    heap->entries[position] = entry;
    heap->position_of_page[REFERENCE_PAGE(entry.reference)] = position;
}

static void sift_up(struct heap *heap, uint32_t position, struct resident entry)
{
    while (position > 0) {
        uint32_t parent = (position - 1) / 2;
        if (heap->entries[parent].next_use > entry.next_use)
            break;
        place(heap, position, heap->entries[parent]);
        position = parent;
    }
    place(heap, position, entry);
}

static void replace_top(struct heap *heap, struct resident entry)
{
    const struct resident *entries = heap->entries;
    heap->position_of_page[REFERENCE_PAGE(entries[0].reference)] = NOT_RESIDENT;
    uint32_t position = 0;
    for (uint32_t child = 1; child < heap->count; child = 2 * position + 1) {
        if (child + 1 < heap->count && entries[child + 1].next_use > entries[child].next_use)
            child++;
        if (entries[child].next_use < entry.next_use)
            break;
        place(heap, position, entries[child]);
        position = child;
    }
    place(heap, position, entry);
}

/* Returns the outcome of one reference. */
static uint32_t touch(struct heap *heap, uint32_t frames, struct resident entry,
                      struct paging_counts *counts)
{
    uint32_t position = heap->position_of_page[REFERENCE_PAGE(entry.reference)];
    if (position != NOT_RESIDENT) {
        entry.reference |= heap->entries[position].reference & REFERENCE_STORE;
        sift_up(heap, position, entry); /* its next use can only have moved further away */
        return OUTCOME_HIT;
    }
    counts->faults++;
    if (heap->count < frames) {
        sift_up(heap, heap->count++, entry);
        return OUTCOME_FREE_FRAME;
    }
    reference_t victim = heap->entries[0].reference;
    counts->writebacks += (victim & REFERENCE_STORE) != 0;
    replace_top(heap, entry);
    return REFERENCE_PAGE(victim);
}

struct paging_counts opt_run(const reference_t *references, size_t count, uint32_t frames,
                             uint32_t *outcomes)
{
    assert(frames > 0 && count <= TRACE_REFERENCES_MAX);
    uint32_t pages = count_pages(references, count);
    OWNED uint32_t *next_uses = find_next_uses(references, count, pages);
    struct heap heap = {
        .entries = allocate((frames < pages ? frames : pages) * sizeof *heap.entries),
        .position_of_page = allocate(pages * sizeof *heap.position_of_page),
    };
    for (uint32_t page = 0; page < pages; page++)
        heap.position_of_page[page] = NOT_RESIDENT;

    struct paging_counts counts = {0};
    for (size_t i = 0; i < count; i++) {
        struct resident entry = {next_uses[i], references[i]};
        uint32_t outcome = touch(&heap, frames, entry, &counts);
        if (outcomes != NULL)
            outcomes[i] = outcome;
    }
    free(heap.entries);
    free(heap.position_of_page);
    return counts;
}
