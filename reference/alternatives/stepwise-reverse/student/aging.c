/* The policy "aging". */
#include "choosing.h"

static uint8_t age[FRAME_MAX];

static void loaded(frame_t frame)
{
    age[frame] = 0;
}

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            age[frame] = age[frame] >> 1 | frame_take_accessed(frame) << 7;
}

static uint64_t rank(frame_t frame)
{
    return age[frame];
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "aging", .loaded = loaded, .tick = tick, .choose = choose);
