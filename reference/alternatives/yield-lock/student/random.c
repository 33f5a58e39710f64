/* The policy "random", by reservoir sampling. */
#include "mm/policy.h"

static frame_t choose(void)
{
    frame_t victim = FRAME_NONE;
    uint32_t seen = 0;
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && policy_random(++seen) == 0)
            victim = frame;
    return victim;
}

POLICY(.name = "random", .choose = choose);
