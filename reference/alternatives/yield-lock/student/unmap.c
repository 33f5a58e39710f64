/* Unmap and exit. */
#include "pager.h"

/* The user's page is claimed, and its PTE is gone from every TLB. */
static void leave_page(struct virtual_page *user)
{
    struct page *page = user->page;
    struct page_state *state = state_of(page);
    if (page->users.length > 1) {
        page_unlink(user);
        page_release(page);
        return;
    }

    /* The last user stays linked until the frame is empty: a tick may ask for its time. */
    frame_t frame = page->frame;
    if (frame != FRAME_NONE) {
        if (page->shared && page->origin == ORIGIN_FILE && state->dirty)
            page_write(page);
        frame_vacate(frame);
    }
    page_unlink(user);
    if (state->has_slot)
        swap_free(state->slot);
    if (frame != FRAME_NONE)
        frame_give_back(frame);
    *state = (struct page_state){0};
    page_destroy(page);
}

static cpu_set withdraw(struct virtual_page *user)
{
    page_claim(user->page);
    note_dirty(user->page, pte_unmap(user));
    return user->page->frame != FRAME_NONE ? cpus_of(user) : 0;
}

void vm_unmap(struct mapping *mapping)
{
    pager_lock();
    for (uint32_t i = mapping->page_count; i-- > 0;) {
        struct virtual_page *user = &mapping->pages[i];
        while (state_of(user->page)->claimed)
            pager_wait();
        shoot_down(withdraw(user));
        leave_page(user);
    }
    pager_unlock();
}
