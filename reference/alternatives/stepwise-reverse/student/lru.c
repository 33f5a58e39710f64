/* The policy "lru". */
#include "choosing.h"

static uint64_t now, stamp[FRAME_MAX];

static void loaded(frame_t frame)
{
    stamp[frame] = now;
}

static void tick(void)
{
    now++;
    harvest(loaded);
}

static uint64_t rank(frame_t frame)
{
    return stamp[frame];
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "lru", .loaded = loaded, .tick = tick, .choose = choose);
