#include "sim/harness/ties.h"

#include "mm/types.h"

#include <string.h>

#define EVERY 16 /* evictions, once there are enough */
#define ENOUGH 1000

/* What the ticks can have seen of a frame. */
static struct use {
    uint32_t tick;    /* before which it was last used */
    uint32_t history; /* a bit for each tick, that one lowest */
    uint32_t earlier; /* the last tick before that which saw it */
    uint32_t count;   /* of such earlier ticks */
} uses[FRAME_MAX];

static enum { BY_AGE, BY_STAMP, BY_COUNT } rank_kind;
static uint32_t frame_total, evictions;

bool ties_start(const char *policy, uint32_t frames)
{
    frame_total = frames;
    rank_kind = strcmp(policy, "aging") == 0 ? BY_AGE
                : strcmp(policy, "lru") == 0 ? BY_STAMP
                                             : BY_COUNT;
    return rank_kind != BY_COUNT || strcmp(policy, "nfu") == 0;
}

static uint32_t history_at(const struct use *use, uint32_t tick)
{
    return tick - use->tick < 32 ? use->history << (tick - use->tick) : 0;
}

static uint32_t rank_of(const struct use *use, uint32_t tick)
{
    if (rank_kind == BY_AGE)
        return history_at(use, tick) >> 1 & UINT8_MAX;
    if (rank_kind == BY_STAMP)
        return use->tick < tick ? use->tick + 1 : use->earlier;
    return use->count + (use->tick < tick);
}

void ties_note(uint32_t frame, bool is_fault, bool has_victim, uint32_t tick, struct ties *ties)
{
    struct use *use = &uses[frame];
    if (is_fault && has_victim && (++evictions < ENOUGH || evictions % EVERY == 0)) {
        uint32_t equals = 0;
        for (uint32_t other = 0; other < frame_total; other++)
            equals += rank_of(&uses[other], tick) == rank_of(use, tick);
        ties->evictions++;
        ties->tied += equals > 1;
    }
    if (is_fault)
        *use = (struct use){tick, 1, tick, 0};
    else if (use->tick != tick)
        *use = (struct use){tick, history_at(use, tick) | 1, use->tick + 1, use->count + 1};
}
