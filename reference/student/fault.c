/* Page-in and copy-on-write. */
#include "pager.h"

static unsigned copiers; /* threads that keep a page busy while they look for a frame */

static bool fill_frame(const struct page *page, frame_t frame)
{
    if (state_of(page)->has_slot)
        return swap_read(state_of(page)->slot, frame);
    if (page->origin == ORIGIN_FILE)
        return file_read(page->block, frame);
    frame_zero(frame);
    return true;
}

static void page_enter_frame(struct page *page, frame_t frame)
{
    coremap_attach(frame, page);
    policy_loaded(frame);
}

/* The frame joins the coremap only when it is full, so no policy can choose it before. */
static enum vm_result page_in(struct page *page, struct address_space *space)
{
    frame_t frame;
    page_claim(page);
    enum vm_result result = frame_obtain(space, &frame);
    if (result == VM_OK) {
        work_begin();
        bool filled = fill_frame(page, frame);
        work_end();
        if (filled) {
            page_enter_frame(page, frame);
        } else {
            frame_free(frame);
            result = VM_IO_ERROR;
        }
    }
    page_release(page);
    return result;
}

static bool is_copy_on_write(const struct page *page)
{
    return !page->shared && page->users.length > 1;
}

/* The original stays busy, so it is not the victim that makes room for its own copy. */
static enum vm_result copy_page(struct virtual_page *user)
{
    struct page *original = user->page;
    frame_t frame;
    page_claim(original);
    copiers++;
    enum vm_result result = frame_obtain(user->space, &frame);
    copiers--;
    if (result == VM_OK) {
        frame_copy(frame, original->frame);
        take_from_user(user, PTE_PRESENT);
        page_unlink(user);
        struct page *copy = page_create();
        page_link(copy, user);
        state_of(copy)->dirty = true;
        page_enter_frame(copy, frame);
    }
    page_release(original);
    return result;
}

static enum vm_result map_page(struct virtual_page *user, bool is_write)
{
    enum vm_result result = VM_OK;
    struct page *page = wait_for_page(user);
    if (page->frame == FRAME_NONE)
        result = page_in(page, user->space);
    if (result == VM_OK && is_write && is_copy_on_write(page))
        result = copy_page(user);
    if (result != VM_OK)
        return result;

    bool writable = user->writable && !is_copy_on_write(user->page);
    if (!(pte_read(user) & PTE_PRESENT))
        pte_map(user, user->page->frame, writable);
    else if (writable)
        pte_allow_write(user);
    return VM_OK;
}

/* Two copies can each need the frame of the other's original. So one lets go, and starts again. */
enum vm_result make_present(struct virtual_page *user, bool is_write)
{
    enum vm_result result;
    while ((result = map_page(user, is_write)) == VM_NO_FRAME && copiers > 0)
        wait_for_change();
    return result;
}

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    mutex_acquire(&pager_lock);
    allocation_count_fault(user->space);
    enum vm_result result = make_present(user, is_write);
    mutex_release(&pager_lock);
    return result;
}
