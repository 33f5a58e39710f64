/* Page-in and copy-on-write. */
#include "pager.h"

static bool fill(struct page *page, frame_t frame)
{
    if (state_of(page)->has_slot)
        return swap_read(state_of(page)->slot, frame);
    if (page->origin == ORIGIN_FILE)
        return file_read(page->block, frame);
    frame_zero(frame);
    return true;
}

static enum vm_result page_in(struct virtual_page *user)
{
    frame_t frame;
    enum vm_result result = frame_obtain(user->space, &frame);
    if (result != VM_OK)
        return result;
    if (!fill(user->page, frame)) {
        frame_free(frame);
        return VM_IO_ERROR;
    }
    page_enter_frame(user->page, frame);
    return VM_OK;
}

static enum vm_result copy_page(struct virtual_page *user)
{
    struct page *original = user->page;
    frame_t frame;
    state_of(original)->pins++;
    enum vm_result result = frame_obtain(user->space, &frame);
    state_of(original)->pins--;
    if (result != VM_OK)
        return result;

    struct page *copy = page_create();
    entry_unmap(user);
    frame_copy(frame, original->frame);
    page_unlink(user);
    page_link(copy, user);
    state_of(copy)->dirty = true;
    page_enter_frame(copy, frame);
    return VM_OK;
}

static bool is_copy_on_write(const struct page *page)
{
    return !page->shared && page->users.length > 1;
}

enum vm_result make_present(struct virtual_page *user, bool is_write)
{
    enum vm_result result = VM_OK;
    if (user->page->frame == FRAME_NONE)
        result = page_in(user);
    if (result == VM_OK && is_write && is_copy_on_write(user->page))
        result = copy_page(user);
    if (result != VM_OK)
        return result;

    bool writable = user->writable && !is_copy_on_write(user->page);
    pte_t entry = pte_read(user);
    if (!(entry & PTE_PRESENT))
        entry_map(user, user->page->frame, writable);
    else if (writable && !(entry & PTE_WRITABLE))
        entry_allow_write(user);
    return VM_OK;
}

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    hook_enter();
    count_fault(user->space);
    enum vm_result result = make_present(user, is_write);
    hook_leave();
    return result;
}
