/* The policy "fifo". */
#include "choosing.h"

static uint64_t loads, place[FRAME_MAX];

static void loaded(frame_t frame)
{
    place[frame] = loads++;
}

static uint64_t rank(frame_t frame)
{
    return place[frame];
}

static frame_t choose(void)
{
    return lowest(rank);
}

POLICY(.name = "fifo", .loaded = loaded, .choose = choose);
