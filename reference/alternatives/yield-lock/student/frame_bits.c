/* The policies' view of a frame. Shootdowns are left to whoever called the policy. */
#include "pager.h"

bool frame_is_resident(frame_t frame)
{
    return frame_states[frame].resident;
}

bool frame_is_evictable(frame_t frame)
{
    return frame_is_idle(frame) && (policy_call.allowed >> frame_holder(frame)->id & 1);
}

bool frame_is_accessed(frame_t frame)
{
    FOR_EACH_USER (user, coremap_page(frame))
        if (pte_read(user) & PTE_ACCESSED)
            return true;
    return false;
}

static bool take_bit(frame_t frame, pte_t bit)
{
    bool was_set = false;
    FOR_EACH_USER (user, coremap_page(frame)) {
        if ((pte_read(user) & bit) && (pte_clear(user, bit) & bit)) {
            was_set = true;
            policy_call.stale |= cpus_of(user);
        }
    }
    return was_set;
}

bool frame_take_accessed(frame_t frame)
{
    return take_bit(frame, PTE_ACCESSED);
}

bool frame_take_modified(frame_t frame)
{
    bool was_set = take_bit(frame, PTE_DIRTY);
    if (was_set)
        state_of(coremap_page(frame))->dirty = true;
    return was_set;
}

bool frame_is_dirty(frame_t frame)
{
    return page_is_dirty(coremap_page(frame));
}

void frame_clean(frame_t frame)
{
    for (uint32_t i = 0; i < policy_call.clean_count; i++)
        if (policy_call.to_clean[i] == frame)
            return;
    policy_call.to_clean[policy_call.clean_count++] = (uint16_t)frame;
}
