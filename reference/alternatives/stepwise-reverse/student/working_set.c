/* The policy "working-set". */
#include "choosing.h"

static uint64_t last_use[FRAME_MAX];

static void loaded(frame_t frame)
{
    last_use[frame] = frame_time(frame);
}

static void tick(void)
{
    harvest(loaded);
}

static uint64_t rank(frame_t frame)
{
    uint64_t idle = frame_is_accessed(frame) ? 0 : idle_time(frame, last_use[frame]);
    return idle >= policy_tau() ? 0 : policy_tau() - idle;
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "working-set", .loaded = loaded, .tick = tick, .choose = choose);
