/* The policy "fifo". */
#include "scan.h"

static uint64_t arrival[FRAME_MAX], arrivals;

static void loaded(frame_t frame)
{
    arrival[frame] = arrivals++;
}

static frame_t choose(void)
{
    return lowest_ranked(arrival);
}

POLICY(.name = "fifo", .loaded = loaded, .choose = choose);
