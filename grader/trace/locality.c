#include "trace/locality.h"

#include <string.h>

/* The pages by last use. With n frames, the first n are resident (Mattson and others, 1970). */
struct lru_stack {
    uint32_t *pages;
    uint32_t *dirty_from; /* for each page: it is dirty with this many frames or more; 0 if clean */
    uint32_t depth, most;
    int64_t *fault_steps,
        *write_steps; /* how each count changes from one number of frames to the next */
};

/* With fewer frames than `depth`, the page has been evicted since its last use. */
static void count_writes(struct lru_stack *stack, uint32_t page, uint32_t depth)
{
    uint32_t *from = &stack->dirty_from[page];
    if (*from == 0 || *from >= depth)
        return;
    stack->write_steps[*from]++;
    stack->write_steps[depth]--;
    *from = depth;
}

static void touch(struct lru_stack *stack, reference_t reference)
{
    uint32_t page = REFERENCE_PAGE(reference);
    uint32_t place = 0;
    stack->pages[stack->depth] = page;
    while (stack->pages[place] != page)
        place++;
    uint32_t depth = place < stack->depth ? place + 1 : stack->most + 1;
    stack->fault_steps[1]++;
    stack->fault_steps[depth]--;
    count_writes(stack, page, depth);
    stack->depth += place == stack->depth;
    memmove(stack->pages + 1, stack->pages, place * sizeof *stack->pages);
    stack->pages[0] = page;
    if (stack->depth > stack->most)
        count_writes(stack, stack->pages[--stack->depth], stack->most + 1);
    if (reference & REFERENCE_STORE)
        stack->dirty_from[page] = 1;
}

bool lru_curve(const struct trace *trace, uint32_t least, uint32_t most,
               struct paging_counts *counts, struct error *error)
{
    OWNED reference_t *block = allocate(SPOOL_BLOCK * sizeof *block);
    OWNED uint32_t *pages = allocate((most + 1) * sizeof *pages);
    OWNED uint32_t *dirty_from = allocate(trace->labels.count * sizeof *dirty_from);
    OWNED int64_t *fault_steps = allocate((most + 2) * sizeof *fault_steps);
    OWNED int64_t *write_steps = allocate((most + 2) * sizeof *write_steps);
    struct lru_stack stack = {pages, dirty_from, 0, most, fault_steps, write_steps};
    for (size_t first = 0; first < trace->count; first += SPOOL_BLOCK) {
        size_t count = trace_block(trace, first, block, error);
        if (count == 0)
            return false;
        for (size_t i = 0; i < count; i++)
            touch(&stack, block[i]);
    }
    for (uint32_t place = 0; place < stack.depth; place++)
        count_writes(&stack, pages[place], place + 1);
    struct paging_counts sum = {0};
    for (uint32_t frames = 1; frames <= most; frames++) {
        sum.faults += (uint64_t)fault_steps[frames];
        sum.writebacks += (uint64_t)write_steps[frames];
        if (frames >= least)
            counts[frames - least] = sum;
    }
    return true;
}

bool working_set_measure(const struct trace *trace, size_t window, struct working_set *sizes,
                         struct error *error)
{
    OWNED reference_t *block = allocate(SPOOL_BLOCK * sizeof *block);
    OWNED uint32_t *last_uses = allocate(trace->labels.count * sizeof *last_uses);
    size_t step = (trace->count + WORKING_SET_POINTS - 1) / WORKING_SET_POINTS;
    *sizes = (struct working_set){0};
    for (size_t done = 0; done < trace->count;) {
        if (done % SPOOL_BLOCK == 0 && trace_block(trace, done, block, error) == 0)
            return false;
        last_uses[REFERENCE_PAGE(block[done % SPOOL_BLOCK])] = (uint32_t)done + 1;
        if (++done % step != 0)
            continue;
        sizes->points[sizes->count].reference = done;
        for (size_t page = 0; page < trace->labels.count; page++)
            sizes->points[sizes->count].pages +=
                last_uses[page] > 0 && last_uses[page] + window > done;
        sizes->count++;
    }
    return true;
}
