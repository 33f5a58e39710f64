/* Unmap and exit. */
#include "pager.h"

static void destroy(struct page *page)
{
    struct page_state *state = state_of(page);
    frame_t frame = page->frame;
    if (frame != FRAME_NONE) {
        page_leave_frame(page);
        frame_free(frame);
    }
    if (state->has_slot)
        swap_free(state->slot);
    *state = (struct page_state){0};
    page_destroy(page);
}

/* The user's PTE is gone, from the TLBs too. */
static void drop_user(struct virtual_page *user)
{
    struct page *page = user->page;
    page_unlink(user);
    if (page->users.length > 0)
        return;
    if (page_is_file_backed(page) && state_of(page)->dirty)
        page_write(page);
    destroy(page);
}

void vm_unmap(struct mapping *mapping)
{
    hook_enter();
    for (uint32_t i = mapping->page_count; i-- > 0;) {
        entry_unmap(&mapping->pages[i]);
        drop_user(&mapping->pages[i]);
    }
    hook_leave();
}
