/* The policies' view of a frame. The contracts are in mm/policy.h. */
#include "pager.h"

bool frame_is_resident(frame_t frame)
{
    (void)frame;
    NOT_WRITTEN();
}

bool frame_is_evictable(frame_t frame)
{
    (void)frame;
    NOT_WRITTEN();
}
