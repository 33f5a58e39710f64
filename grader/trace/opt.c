#include "trace/opt.h"

#include <assert.h>
#include <stdlib.h>
#include <unistd.h>

#define NOT_RESIDENT UINT32_MAX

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

/* A page's last use is followed by a time past the end: the lower the page, the later. */
static uint32_t *start_looking_back(size_t pages)
{
    uint32_t *upcoming = allocate((pages + 1) * sizeof *upcoming);
    for (uint32_t page = 0; page < pages; page++)
        upcoming[page] = UINT32_MAX - page;
    return upcoming;
}

static void look_back(uint32_t *upcoming, const reference_t *block, size_t first, size_t count,
                      uint32_t *next_uses)
{
    for (size_t i = count; i-- > 0;) {
        next_uses[i] = upcoming[REFERENCE_PAGE(block[i])];
        upcoming[REFERENCE_PAGE(block[i])] = (uint32_t)(first + i);
    }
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

static struct heap heap_create(size_t pages, uint32_t frames)
{
    struct heap heap = {.entries = allocate(frames * sizeof *heap.entries),
                        .position_of_page = allocate((pages + 1) * sizeof *heap.position_of_page)};
    for (size_t page = 0; page < pages; page++)
        heap.position_of_page[page] = NOT_RESIDENT;
    return heap;
}

static void heap_free(struct heap *heap)
{
    free(heap->entries);
    free(heap->position_of_page);
}

struct paging_counts opt_run(const reference_t *references, size_t count, uint32_t frames,
                             uint32_t *outcomes)
{
    assert(frames > 0 && count <= TRACE_REFERENCES_MAX);
    uint32_t pages = count_pages(references, count);
    OWNED uint32_t *upcoming = start_looking_back(pages);
    OWNED uint32_t *next_uses = allocate((count + 1) * sizeof *next_uses);
    struct heap heap = heap_create(pages, frames <= pages ? frames : pages + 1);
    struct paging_counts counts = {0};
    look_back(upcoming, references, 0, count, next_uses);
    for (size_t i = 0; i < count; i++) {
        uint32_t outcome =
            touch(&heap, frames, (struct resident){next_uses[i], references[i]}, &counts);
        if (outcomes != NULL)
            outcomes[i] = outcome;
    }
    heap_free(&heap);
    return counts;
}

static bool write_next_uses(const struct trace *trace, int spool, reference_t *block,
                            uint32_t *next_uses, struct error *error)
{
    OWNED uint32_t *upcoming = start_looking_back(trace->labels.count);
    for (size_t left = (trace->count + SPOOL_BLOCK - 1) / SPOOL_BLOCK; left-- > 0;) {
        size_t count = trace_block(trace, left * SPOOL_BLOCK, block, error);
        look_back(upcoming, block, left * SPOOL_BLOCK, count, next_uses);
        if (count == 0 || !spool_write(spool, left * SPOOL_BLOCK, next_uses, count, error))
            return false;
    }
    return true;
}

bool opt_curve(const struct trace *trace, uint32_t least, uint32_t most,
               struct paging_counts *counts, struct error *error)
{
    OWNED reference_t *block = allocate(SPOOL_BLOCK * sizeof *block);
    OWNED uint32_t *next_uses = allocate(SPOOL_BLOCK * sizeof *next_uses);
    int spool = spool_create(error);
    bool ok = spool >= 0 && write_next_uses(trace, spool, block, next_uses, error);
    for (uint32_t frames = least; ok && frames <= most; frames++) {
        struct heap heap = heap_create(trace->labels.count, frames);
        struct paging_counts sum = {0};
        for (size_t first = 0; ok && first < trace->count; first += SPOOL_BLOCK) {
            size_t count = trace_block(trace, first, block, error);
            ok = count > 0 && spool_read(spool, first, next_uses, count, error);
            for (size_t i = 0; ok && i < count; i++)
                touch(&heap, frames, (struct resident){next_uses[i], block[i]}, &sum);
        }
        counts[frames - least] = sum;
        heap_free(&heap);
    }
    if (spool >= 0)
        close(spool);
    return ok;
}
