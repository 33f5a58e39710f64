/* The policy "nru". */
#include "mm/policy.h"

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            frame_take_accessed(frame);
}

static frame_t choose(void)
{
    frame_t victim = FRAME_NONE;
    unsigned lowest = 4;
    FOR_EACH_FRAME (frame) {
        if (!frame_is_evictable(frame))
            continue;
        unsigned class = 2u * frame_is_accessed(frame) + frame_is_dirty(frame);
        if (class < lowest) {
            lowest = class;
            victim = frame;
        }
    }
    return victim;
}

POLICY(.name = "nru", .tick = tick, .choose = choose);
