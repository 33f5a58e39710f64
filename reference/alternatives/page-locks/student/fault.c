#include "pager.h"

static void announce(struct page *page)
{
    mutex_acquire(&table_lock);
    record_of(page)->is_loaded = true;
    policy_loaded(page->frame);
    mutex_release(&table_lock);
}

static enum vm_result read_in(struct virtual_page *user, frame_t frame)
{
    struct page *page = user->page;
    bool is_read = true;
    mutex_acquire(&table_lock);
    coremap_attach(frame, page);
    mutex_release(&table_lock);
    if (record_of(page)->in_swap)
        is_read = swap_read(record_of(page)->slot, frame);
    else if (page->origin == ORIGIN_ZERO)
        frame_zero(frame);
    else
        is_read = file_read(page->block, frame);
    if (!is_read) {
        give_up_frame(page);
        frame_free(frame);
        return VM_IO_ERROR;
    }
    announce(page);
    return VM_OK;
}

/* Trades the original's lock for the copy's. */
static enum vm_result copy_in(struct virtual_page *user, frame_t frame)
{
    struct page *original = user->page;
    struct page *copy = page_create();
    mutex_acquire(&record_of(copy)->lock);
    cut_off(user);
    frame_copy(frame, original->frame);
    record_of(copy)->dirty = true;
    mutex_acquire(&table_lock);
    page_unlink(user);
    page_link(copy, user);
    coremap_attach(frame, copy);
    mutex_release(&table_lock);
    unlock_page(original);
    announce(copy);
    return VM_OK;
}

static enum vm_result with_new_frame(struct virtual_page *user,
                                     enum vm_result (*fill)(struct virtual_page *, frame_t))
{
    frame_t frame;
    enum vm_result result = acquire_frame(user->space, &frame);
    return result == VM_OK ? fill(user, frame) : result;
}

/* Every PTE starts read-only, and gains write access in a second step. */
static enum vm_result map_locked(struct virtual_page *user, bool is_write)
{
    struct page *page = user->page;
    bool is_alone = page->shared || page->users.length == 1;
    enum vm_result result = page->frame == FRAME_NONE ? with_new_frame(user, read_in) : VM_OK;
    if (result == VM_OK && is_write && !is_alone)
        result = with_new_frame(user, copy_in);
    if (result != VM_OK)
        return result;
    if (!(pte_read(user) & PTE_PRESENT))
        pte_map(user, user->page->frame, false);
    if (user->writable && (is_alone || is_write))
        pte_allow_write(user);
    return VM_OK;
}

/* One copy at a time, or two could each wait for the frame of the other's original. */
enum vm_result lock_and_map(struct virtual_page *user, bool is_write)
{
    static struct mutex copy_lock;
    struct page *page = lock_page(user);
    if (!is_write || page->shared || page->users.length == 1)
        return map_locked(user, is_write);
    unlock_page(page);
    mutex_acquire(&copy_lock);
    lock_page(user);
    enum vm_result result = map_locked(user, is_write);
    mutex_release(&copy_lock);
    return result;
}

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    quota_note_fault(user->space);
    enum vm_result result = lock_and_map(user, is_write);
    unlock_page(user->page);
    return result;
}
