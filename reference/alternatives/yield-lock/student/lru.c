/* The policy "lru". */
#include "scan.h"

static uint64_t stamp[FRAME_MAX], now;

static void loaded(frame_t frame)
{
    stamp[frame] = now;
}

static void tick(void)
{
    now++;
    FOR_EACH_FRAME (frame)
        if (frame_is_resident(frame) && frame_take_accessed(frame))
            stamp[frame] = now;
}

static frame_t choose(void)
{
    return lowest_ranked(stamp);
}

POLICY(.name = "lru", .loaded = loaded, .tick = tick, .choose = choose);
