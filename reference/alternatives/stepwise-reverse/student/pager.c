/* The pager's lock, and its state for each page. */
#include "pager.h"

static struct mutex pager_mutex;
static struct page_state states[PAGE_MAX];

void vm_init(void)
{
}

void hook_enter(void)
{
    while (!mutex_try_acquire(&pager_mutex))
        thread_yield();
}

void hook_leave(void)
{
    mutex_release(&pager_mutex);
}

struct page_state *state_of(const struct page *page)
{
    return &states[page->id];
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

bool page_is_file_backed(const struct page *page)
{
    return page->shared && page->origin == ORIGIN_FILE;
}

static enum vm_result write_to_swap(struct page *page)
{
    struct page_state *state = state_of(page);
    slot_t slot = state->has_slot ? state->slot : swap_allocate();
    if (slot == SLOT_NONE)
        return VM_NO_SWAP;
    if (!swap_write(slot, page->frame)) {
        if (!state->has_slot)
            swap_free(slot);
        return VM_IO_ERROR;
    }
    state->slot = slot;
    state->has_slot = true;
    return VM_OK;
}

/* Every D bit has been taken and shot down, so a later store shows in a PTE. */
enum vm_result page_write(struct page *page)
{
    enum vm_result result;
    if (page_is_file_backed(page))
        result = file_write(page->block, page->frame) ? VM_OK : VM_IO_ERROR;
    else
        result = write_to_swap(page);
    state_of(page)->dirty = result != VM_OK;
    return result;
}

void page_enter_frame(struct page *page, frame_t frame)
{
    coremap_attach(frame, page);
    policy_loaded(frame);
}

void page_leave_frame(struct page *page)
{
    policy_removed(page->frame);
    coremap_detach(page->frame);
}
