/* The policy "nfu". */
#include "scan.h"

static uint64_t count[FRAME_MAX];

static void loaded(frame_t frame)
{
    count[frame] = 0;
}

static void tick(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame))
            count[frame] += frame_take_accessed(frame);
}

static frame_t choose(void)
{
    return lowest_ranked(count);
}

POLICY(.name = "nfu", .loaded = loaded, .tick = tick, .choose = choose);
