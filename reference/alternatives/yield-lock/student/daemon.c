/* The paging daemon. */
#include "pager.h"

#define BATCH 1
#define NEAR_GOAL 16 /* from here on, count afresh after each batch */

static uint32_t count_ready(void)
{
    uint32_t ready = frames_free();
    FOR_EACH_FRAME (frame)
        ready += frame_is_resident(frame) && !frame_is_dirty(frame);
    return ready;
}

static void clean_round(uint32_t ready)
{
    uint32_t goal = boot_config.clean_high;
    uint32_t tried = 0;
    while (ready < goal && tried < frame_count()) {
        uint16_t batch[BATCH];
        uint32_t count = 0;
        for (; tried < frame_count() && count < BATCH && ready + count < goal; tried++) {
            frame_t frame = frame_count() - 1 - tried;
            if (frame_is_idle(frame) && frame_is_dirty(frame)) {
                page_claim(coremap_page(frame));
                batch[count++] = (uint16_t)frame;
            }
        }
        clean_claimed(batch, count);
        for (uint32_t i = 0; i < count; i++) {
            ready += !frame_is_dirty(batch[i]);
            page_release(coremap_page(batch[i]));
        }
        if (ready + NEAR_GOAL >= goal)
            ready = count_ready();
    }
}

void vm_daemon(void)
{
    pager_lock();
    uint32_t ready = boot_config.clean_low > 0 ? count_ready() : 0;
    if (ready < boot_config.clean_low)
        clean_round(ready);
    pager_unlock();
}
