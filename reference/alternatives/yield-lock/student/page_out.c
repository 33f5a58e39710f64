/* Writing, cleaning and evicting pages. */
#include "pager.h"

void note_dirty(struct page *page, pte_t entry)
{
    if (entry & PTE_DIRTY)
        state_of(page)->dirty = true;
}

bool page_is_dirty(struct page *page)
{
    if (state_of(page)->dirty)
        return true;
    FOR_EACH_USER (user, page)
        if (pte_read(user) & PTE_DIRTY)
            return true;
    return false;
}

bool frame_is_idle(frame_t frame)
{
    if (!frame_states[frame].resident)
        return false;
    const struct page_state *state = state_of(coremap_page(frame));
    return !state->claimed && state->pins == 0;
}

static bool goes_to_file(const struct page *page)
{
    return page->shared && page->origin == ORIGIN_FILE;
}

/* Sees to it that a dirty page has somewhere to go. */
static bool find_home(struct page *page)
{
    struct page_state *state = state_of(page);
    if (goes_to_file(page) || state->has_slot)
        return true;
    state->slot = swap_allocate();
    state->has_slot = state->slot != SLOT_NONE;
    return state->has_slot;
}

/* The page is claimed, and no TLB lets a store through without setting D. */
enum vm_result page_write(struct page *page)
{
    struct page_state *state = state_of(page);
    bool had_slot = state->has_slot;
    if (!find_home(page))
        return VM_NO_SWAP;
    slot_t slot = state->slot;
    frame_t frame = page->frame;
    state->dirty = false;
    pager_unlock();
    bool written = goes_to_file(page) ? file_write(page->block, frame) : swap_write(slot, frame);
    pager_lock();
    if (written)
        return VM_OK;
    state->dirty = true;
    if (state->has_slot && !had_slot) {
        state->has_slot = false;
        swap_free(slot);
    }
    return VM_IO_ERROR;
}

/* Writes out the claimed, dirty pages in these frames. They stay mapped, and claimed. */
void clean_claimed(const uint16_t *frames, uint32_t count)
{
    cpu_set stale = 0;
    for (uint32_t i = 0; i < count; i++) {
        struct page *page = coremap_page(frames[i]);
        FOR_EACH_USER (user, page) {
            note_dirty(page, pte_clear(user, PTE_DIRTY));
            stale |= cpus_of(user);
        }
    }
    shoot_down(stale);
    for (uint32_t i = 0; i < count; i++)
        page_write(coremap_page(frames[i]));
}

void frame_vacate(frame_t frame)
{
    policy_removed(frame);
    frame_states[frame].resident = false;
    coremap_detach(frame);
}

void frame_give_back(frame_t frame)
{
    frame_states[frame].filled_for = NULL;
    frame_free(frame);
    pager_notify();
}

/* On success the page's frame is empty and the caller's. The page stays claimed. */
enum vm_result evict_claimed(struct page *page)
{
    cpu_set stale = 0;
    FOR_EACH_USER (user, page) {
        pte_t entry = pte_unmap(user);
        note_dirty(page, entry);
        stale |= cpus_of(user);
    }
    shoot_down(stale);
    enum vm_result result = state_of(page)->dirty ? page_write(page) : VM_OK;
    if (result != VM_OK) {
        return result;
    }
    frame_vacate(page->frame);
    return VM_OK;
}
