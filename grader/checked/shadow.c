#include "checked/shadow.h"

#include <stdlib.h>

#define PAGE_WORDS (PAGE_SIZE / WORD_BYTES)

/* A journal is the guest's word, so any address must lead somewhere. */
static struct word *word_at(struct shadow *shadow, uint32_t address)
{
    struct word **page = &shadow->pages[address % SHADOW_SIZE / PAGE_SIZE];
    if (*page == NULL)
        *page = allocate(PAGE_WORDS * sizeof **page);
    return &(*page)[address % PAGE_SIZE / WORD_BYTES];
}

static struct signal *find_signal(const struct word *word, uint32_t address)
{
    ARRAY_FOR_EACH (signal, &word->signals)
        if (signal->address % WORD_BYTES == address % WORD_BYTES)
            return signal;
    return NULL;
}

/* A bit for each byte of the access that lies in its first word. */
static uint8_t bytes_of(uint32_t address, uint32_t size)
{
    return (uint8_t)(((1U << (size < WORD_BYTES ? size : WORD_BYTES)) - 1) << address % WORD_BYTES);
}

static struct clock *clock_at(struct shadow *shadow, uint32_t address, uint32_t atomic_size)
{
    struct word *word = word_at(shadow, address);
    if (find_signal(word, address) == NULL)
        ARRAY_PUSH(&word->signals, (struct signal){.address = address});
    struct signal *signal = find_signal(word, address);
    signal->atomic_bytes |= bytes_of(address, atomic_size);
    return &signal->clock;
}

static void join(struct clock *clock, const struct clock *other)
{
    for (size_t i = 0; i < STRANDS; i++)
        if (other->times[i] > clock->times[i])
            clock->times[i] = other->times[i];
}

/* An access has the time that its strand's next release will publish. */
void shadow_release(struct shadow *shadow, uint32_t strand, uint32_t address, uint32_t atomic_size)
{
    shadow->clocks[strand].times[strand]++;
    join(clock_at(shadow, address, atomic_size), &shadow->clocks[strand]);
}

/* A load sees each store that overlaps it, such as one to a half of a ticket lock. */
void shadow_acquire(struct shadow *shadow, uint32_t strand, uint32_t address, uint32_t atomic_size)
{
    join(&shadow->clocks[strand], clock_at(shadow, address, atomic_size));
    ARRAY_FOR_EACH (signal, &word_at(shadow, address)->signals)
        if (signal->atomic_bytes & bytes_of(address, atomic_size))
            join(&shadow->clocks[strand], &signal->clock);
}

bool shadow_is_atomic(struct shadow *shadow, uint32_t address)
{
    ARRAY_FOR_EACH (signal, &word_at(shadow, address)->signals)
        if (signal->atomic_bytes & bytes_of(address, 1))
            return true;
    return false;
}

static bool writes(const struct action *action)
{
    return action->record.kind != JOURNAL_READ && action->record.kind != JOURNAL_FRAME_USE;
}

static uint8_t volatile_bytes(struct shadow *shadow, uint32_t address)
{
    struct word *word = word_at(shadow, address);
    for (uint32_t i = 0; i < WORD_BYTES && !word->is_looked_up; i++)
        if (debug_info_is_volatile(shadow->debug_info, KERNEL_BASE | (address + i)))
            word->volatile_bytes |= bytes_of(i, 1);
    word->is_looked_up = true;
    return word->volatile_bytes;
}

/*
 * gcc reports some volatile accesses as plain ones: those of a bit-field, a packed member or a
 * whole struct. That shows only when two seem to race. The clock of the earlier one is gone by
 * then, so the present clock stands in for it. This may hide a race, but never invents one.
 */
static void order_volatile(struct shadow *shadow, const struct action *old,
                           const struct action *new)
{
    /* A read is written down before it happens, so an earlier read may still see this write. */
    uint32_t from = (writes(old) ? old : new)->record.thread;
    uint32_t to = (writes(old) ? new : old)->record.thread;
    shadow->clocks[from].times[from]++;
    join(&shadow->clocks[to], &shadow->clocks[from]);
}

static bool visit(struct shadow *shadow, uint32_t address, const struct access *new,
                  struct suspicion *found)
{
    struct word *word = word_at(shadow, address);
    uint32_t strand = new->action.record.thread;
    bool is_found = false;
    size_t kept = 0;
    ARRAY_FOR_EACH (old, &word->accesses) {
        uint32_t other = old->action.record.thread;
        uint8_t shared = old->bytes & new->bytes;
        bool is_ordered = other == strand || old->time <= shadow->clocks[strand].times[other];
        bool is_gone =
            old->action.record.kind == JOURNAL_DESTROY && new->action.record.kind != JOURNAL_CREATE;
        bool races = !is_ordered && (writes(&old->action) || writes(&new->action));
        if (shared != 0 && races && !is_gone && shared & volatile_bytes(shadow, address)) {
            order_volatile(shadow, &old->action, &new->action);
            races = false;
        }
        if (shared != 0 && (races || is_gone) && !is_found) {
            is_found = true;
            *found = (struct suspicion){races ? SUSPICION_RACE : SUSPICION_DESTROYED,
                                        address + (uint32_t)__builtin_ctz(shared), new->action,
                                        .other = old->action};
        }
        if (!is_gone && (writes(&new->action) || (is_ordered && !writes(&old->action))))
            old->bytes &= (uint8_t) ~new->bytes;
        if (old->bytes != 0)
            word->accesses.items[kept++] = *old;
    }
    word->accesses.count = kept;
    ARRAY_PUSH(&word->accesses, *new);
    return is_found;
}

bool shadow_access(struct shadow *shadow, const struct action *action, struct suspicion *found)
{
    uint32_t strand = action->record.thread;
    struct access access = {*action, .time = shadow->clocks[strand].times[strand] + 1};
    struct suspicion later;
    bool is_found = false;
    uint32_t address = action->record.address;
    for (uint32_t left = action->record.size; left > 0;) {
        uint32_t offset = address % WORD_BYTES;
        uint32_t size = left < WORD_BYTES - offset ? left : WORD_BYTES - offset;
        access.bytes = bytes_of(address, size);
        is_found |= visit(shadow, address - offset, &access, is_found ? &later : found);
        address += size;
        left -= size;
    }
    return is_found;
}

void shadow_free(struct shadow *shadow)
{
    for (size_t page = 0; page < COUNT_OF(shadow->pages); page++) {
        for (size_t i = 0; shadow->pages[page] != NULL && i < PAGE_WORDS; i++) {
            free(shadow->pages[page][i].accesses.items);
            free(shadow->pages[page][i].signals.items);
        }
        free(shadow->pages[page]);
    }
}
