/* The policy "clock". */
#include "scan.h"

static frame_t hand;

static frame_t choose(void)
{
    return sweep(&hand, 1, frame_take_accessed);
}

POLICY(.name = "clock", .choose = choose);
