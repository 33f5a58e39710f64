/* The policy "enhanced-clock". */
#include "scan.h"

static frame_t hand;

static bool spare(frame_t frame)
{
    return frame_take_accessed(frame) || frame_take_modified(frame);
}

static frame_t choose(void)
{
    return sweep(&hand, 2, spare);
}

POLICY(.name = "enhanced-clock", .choose = choose);
