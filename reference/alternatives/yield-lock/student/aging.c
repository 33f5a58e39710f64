/* The policy "aging". */
#include "scan.h"

static uint64_t age[FRAME_MAX];

static void loaded(frame_t frame)
{
    age[frame] = 0;
}

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            age[frame] = age[frame] >> 1 | (frame_take_accessed(frame) ? 0x80 : 0);
}

static frame_t choose(void)
{
    return lowest_ranked(age);
}

POLICY(.name = "aging", .loaded = loaded, .tick = tick, .choose = choose);
