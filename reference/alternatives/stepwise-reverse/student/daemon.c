/* The paging daemon. It works from the highest frame down. */
#include "pager.h"

static uint32_t count_ready(void)
{
    uint32_t ready = 0;
    FOR_EACH_FRAME (frame)
        ready += !frame_is_resident(frame) || !frame_is_dirty(frame);
    return ready;
}

static void clean_from(uint32_t ready)
{
    for (frame_t frame = frame_count(); frame-- > 0 && ready < boot_config.clean_high;) {
        if (!frame_is_evictable(frame) || !frame_is_dirty(frame))
            continue;
        page_clean(coremap_page(frame));
        ready += !frame_is_dirty(frame);
    }
}

void vm_daemon(void)
{
    hook_enter();
    uint32_t ready = count_ready();
    if (ready < boot_config.clean_low)
        clean_from(ready);
    hook_leave();
}
