/* What the policies share. */
#pragma once

#include "mm/policy.h"

/* The evictable frame of the lowest rank; of equals, the lowest frame. */
static inline frame_t lowest(uint64_t (*rank)(frame_t))
{
    frame_t best = FRAME_NONE;
    uint64_t best_rank = 0;
    FOR_EACH_FRAME (frame) {
        if (!frame_is_evictable(frame))
            continue;
        uint64_t value = rank(frame);
        if (best == FRAME_NONE || value < best_rank) {
            best = frame;
            best_rank = value;
        }
    }
    return best;
}

/* Moves the hand to an evictable frame that is not spared. After `turns`, none is spared. */
static inline frame_t sweep(frame_t *hand, uint32_t turns, bool (*spare)(frame_t))
{
    uint32_t count = frame_count();
    for (uint32_t step = 0; step < (turns + 1) * count; step++) {
        frame_t frame = *hand;
        *hand = (frame + 1) % count;
        if (frame_is_evictable(frame) && (step >= turns * count || !spare(frame)))
            return frame;
    }
    return FRAME_NONE;
}

/* For a tick: takes A from every resident frame, and calls `used` for those that had it. */
static inline void harvest(void (*used)(frame_t))
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame) && frame_take_accessed(frame))
            used(frame);
}

static inline uint64_t idle_time(frame_t frame, uint64_t last_use)
{
    uint64_t now = frame_time(frame);
    return now > last_use ? now - last_use : 0;
}
