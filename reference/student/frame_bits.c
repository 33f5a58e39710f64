/* The policies' view of a frame: the bits of all its PTEs together. */
#include "pager.h"

/* Clears the bits in one PTE and in every TLB, and returns the old PTE. No D bit is forgotten. */
pte_t take_from_user(struct virtual_page *user, pte_t bits)
{
    if (!(pte_read(user) & PTE_PRESENT))
        return 0;
    if (pte_read(user) & PTE_LARGE)
        vm_split(user->mapping);
    pte_t old = bits & PTE_PRESENT ? pte_unmap(user) : pte_clear(user, bits);
    if (old & bits)
        shootdown(user);
    if (old & PTE_DIRTY && bits & (PTE_PRESENT | PTE_DIRTY))
        state_of(user->page)->dirty = true;
    return old;
}

pte_t take_from_users(struct page *page, pte_t bits)
{
    pte_t old = 0;
    FOR_EACH_USER (user, page)
        old |= take_from_user(user, bits);
    return old & bits;
}

static bool any_user_has(frame_t frame, pte_t bit)
{
    FOR_EACH_USER (user, coremap_page(frame))
        if (pte_read(user) & bit)
            return true;
    return false;
}

bool frame_is_resident(frame_t frame)
{
    return coremap_page(frame) != NULL;
}

bool frame_is_movable(frame_t frame)
{
    if (!frame_is_resident(frame))
        return false;
    const struct page_state *state = state_of(coremap_page(frame));
    return !state->busy && state->pins == 0;
}

bool frame_is_evictable(frame_t frame)
{
    return frame_is_movable(frame) && allocation_allows(frame);
}

bool frame_is_accessed(frame_t frame)
{
    return any_user_has(frame, PTE_ACCESSED);
}

bool frame_take_accessed(frame_t frame)
{
    return frame_is_accessed(frame) && take_from_users(coremap_page(frame), PTE_ACCESSED) != 0;
}

bool frame_take_modified(frame_t frame)
{
    return take_from_users(coremap_page(frame), PTE_DIRTY) != 0;
}

bool frame_is_dirty(frame_t frame)
{
    return state_of(coremap_page(frame))->dirty || any_user_has(frame, PTE_DIRTY);
}

/* Writing would drop the lock in the middle of the policy's scan, so frame_obtain does it after. */
void frame_clean(frame_t frame)
{
    state_of(coremap_page(frame))->wants_cleaning = true;
}
