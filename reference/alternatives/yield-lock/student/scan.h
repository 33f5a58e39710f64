/* What the policies share. */
#pragma once

#include "mm/policy.h"

/* The evictable frame with the lowest number in `rank`; of equals, the first. */
static inline frame_t lowest_ranked(const uint64_t *rank)
{
    frame_t best = FRAME_NONE;
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && (best == FRAME_NONE || rank[frame] < rank[best]))
            best = frame;
    return best;
}

/* Moves the hand past the first evictable frame that is not spared, or is met after `turns`. */
static inline frame_t sweep(frame_t *hand, uint32_t turns, bool (*spare)(frame_t))
{
    uint32_t count = frame_count();
    for (uint32_t step = 0; step < (turns + 1) * count; step++) {
        frame_t frame = (*hand + step) % count;
        if (frame_is_evictable(frame) && (step >= turns * count || !spare(frame))) {
            *hand = (frame + 1) % count;
            return frame;
        }
    }
    return FRAME_NONE;
}

static inline uint64_t idle_since(frame_t frame, uint64_t last_use)
{
    uint64_t now = frame_time(frame);
    return now > last_use ? now - last_use : 0;
}

static inline void note_uses(uint64_t *last_use)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame) && frame_take_accessed(frame))
            last_use[frame] = frame_time(frame);
}
