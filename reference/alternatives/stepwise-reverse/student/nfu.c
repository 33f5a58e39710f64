/* The policy "nfu". */
#include "choosing.h"

static uint64_t count[FRAME_MAX];

static void loaded(frame_t frame)
{
    count[frame] = 0;
}

static void used(frame_t frame)
{
    count[frame]++;
}

static void tick(void)
{
    harvest(used);
}

static uint64_t rank(frame_t frame)
{
    return count[frame];
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "nfu", .loaded = loaded, .tick = tick, .choose = choose);
