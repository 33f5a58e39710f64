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

static struct clock *clock_at(struct shadow *shadow, uint32_t address, bool is_atomic)
{
    struct word *word = word_at(shadow, address);
    if (find_signal(word, address) == NULL)
        ARRAY_PUSH(&word->signals, (struct signal){.address = address});
    struct signal *signal = find_signal(word, address);
    signal->is_atomic |= is_atomic;
    return &signal->clock;
}

static void join(struct clock *clock, const struct clock *other)
{
    for (size_t i = 0; i < STRANDS; i++)
        if (other->times[i] > clock->times[i])
            clock->times[i] = other->times[i];
}

/* An access has the time that its strand's next release will publish. */
void shadow_release(struct shadow *shadow, uint32_t strand, uint32_t address, bool is_atomic)
{
    shadow->clocks[strand].times[strand]++;
    join(clock_at(shadow, address, is_atomic), &shadow->clocks[strand]);
}

void shadow_acquire(struct shadow *shadow, uint32_t strand, uint32_t address, bool is_atomic)
{
    join(&shadow->clocks[strand], clock_at(shadow, address, is_atomic));
}

bool shadow_is_atomic(struct shadow *shadow, uint32_t address)
{
    const struct signal *signal = find_signal(word_at(shadow, address), address);
    return signal != NULL && signal->is_atomic;
}

static bool writes(const struct deed *deed)
{
    return deed->record.kind != JOURNAL_READ && deed->record.kind != JOURNAL_FRAME_USE;
}

static bool visit(struct shadow *shadow, uint32_t address, const struct access *new,
                  struct suspicion *found)
{
    struct word *word = word_at(shadow, address);
    uint32_t strand = new->deed.record.thread;
    bool is_found = false;
    size_t kept = 0;
    ARRAY_FOR_EACH (old, &word->accesses) {
        uint32_t other = old->deed.record.thread;
        uint8_t shared = old->bytes & new->bytes;
        bool is_ordered = other == strand || old->time <= shadow->clocks[strand].times[other];
        bool is_gone =
            old->deed.record.kind == JOURNAL_DESTROY && new->deed.record.kind != JOURNAL_CREATE;
        bool races = !is_ordered && (writes(&old->deed) || writes(&new->deed));
        if (shared != 0 && (races || is_gone) && !is_found) {
            is_found = true;
            *found = (struct suspicion){races ? SUSPICION_RACE : SUSPICION_DESTROYED,
                                        address + (uint32_t)__builtin_ctz(shared), new->deed,
                                        .other = old->deed};
        }
        if (!is_gone && (writes(&new->deed) || (is_ordered && !writes(&old->deed))))
            old->bytes &= (uint8_t) ~new->bytes;
        if (old->bytes != 0)
            word->accesses.items[kept++] = *old;
    }
    word->accesses.count = kept;
    ARRAY_PUSH(&word->accesses, *new);
    return is_found;
}

bool shadow_access(struct shadow *shadow, const struct deed *deed, struct suspicion *found)
{
    uint32_t strand = deed->record.thread;
    struct access access = {*deed, .time = shadow->clocks[strand].times[strand] + 1};
    struct suspicion later;
    bool is_found = false;
    uint32_t address = deed->record.address;
    for (uint32_t left = deed->record.size; left > 0;) {
        uint32_t offset = address % WORD_BYTES;
        uint32_t size = left < WORD_BYTES - offset ? left : WORD_BYTES - offset;
        access.bytes = (uint8_t)(((1U << size) - 1) << offset);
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
