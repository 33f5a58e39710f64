/* The policy "nru". */
#include "choosing.h"

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            frame_take_accessed(frame);
}

static uint64_t rank(frame_t frame)
{
    return 2 * frame_is_accessed(frame) + frame_is_dirty(frame);
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "nru", .tick = tick, .choose = choose);
