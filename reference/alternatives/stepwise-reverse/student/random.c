/* The policy "random". */
#include "choosing.h"

static frame_t choose(void)
{
    uint32_t count = 0;
    FOR_EACH_FRAME (frame)
        count += frame_is_evictable(frame);
    if (count == 0)
        return FRAME_NONE;
    uint32_t skip = policy_random(count);
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && skip-- == 0)
            return frame;
    return FRAME_NONE;
}

POLICY(.name = "random", .choose = choose);
