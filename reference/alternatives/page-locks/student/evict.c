#include "pager.h"

/* D stays in the dead PTE until no TLB has the entry. */
void cut_off(struct virtual_page *user)
{
    if (!(pte_clear(user, PTE_PRESENT) & PTE_PRESENT))
        return;
    shoot(user);
    if (pte_read(user) & PTE_DIRTY)
        record_of(user->page)->dirty = true;
    pte_unmap(user);
}

/* A slot whose write failed holds nothing, so it is given back. */
static enum vm_result write_to_swap(struct record *record, frame_t frame)
{
    if (!record->in_swap)
        record->slot = swap_allocate();
    if (record->slot == SLOT_NONE)
        return VM_NO_SWAP;
    record->in_swap = swap_write(record->slot, frame);
    if (!record->in_swap)
        swap_free(record->slot);
    return record->in_swap ? VM_OK : VM_IO_ERROR;
}

enum vm_result write_out(struct page *page)
{
    struct record *record = record_of(page);
    enum vm_result result = VM_OK;
    if (!record->dirty)
        return VM_OK;
    if (!page->shared || page->origin != ORIGIN_FILE)
        result = write_to_swap(record, page->frame);
    else if (!file_write(page->block, page->frame))
        result = VM_IO_ERROR;
    record->dirty = result != VM_OK;
    return result;
}

void give_up_frame(struct page *page)
{
    mutex_acquire(&table_lock);
    if (record_of(page)->is_loaded)
        policy_removed(page->frame);
    record_of(page)->is_loaded = false;
    coremap_detach(page->frame);
    mutex_release(&table_lock);
}

enum vm_result push_out(struct page *page)
{
    FOR_EACH_USER (user, page)
        cut_off(user);
    enum vm_result result = write_out(page);
    if (result == VM_OK)
        give_up_frame(page);
    return result;
}

/* Of those that the quotas let this fault take. A frame with no page may soon have one. */
static bool all_frames_are_pinned(bool has_room)
{
    FOR_EACH_FRAME (frame) {
        const struct page *page = coremap_page(frame);
        if (page == NULL || page->users.length == 0) {
            if (has_room)
                return false;
        } else if (quota_lets_go(frame) && !record_of(page)->pins &&
                   !mutex_is_mine(&record_of(page)->lock)) {
            return false;
        }
    }
    return true;
}

/* Polls while the only candidates are in use. */
enum vm_result acquire_frame(const struct address_space *space, frame_t *frame)
{
    struct page *victim = NULL;
    for (bool is_hopeless = false; victim == NULL; thread_yield()) {
        if (is_hopeless)
            return VM_NO_FRAME;
        mutex_acquire(&table_lock);
        bool has_room = quota_has_room(space);
        *frame = has_room ? frame_allocate() : FRAME_NONE;
        bool is_free = *frame != FRAME_NONE;
        if (!is_free)
            *frame = policy_choose();
        if (!is_free && *frame != FRAME_NONE)
            victim = try_lock_frame(*frame);
        is_hopeless = *frame == FRAME_NONE && all_frames_are_pinned(has_room);
        mutex_release(&table_lock);
        if (is_free)
            return VM_OK;
    }
    enum vm_result result = push_out(victim);
    unlock_page(victim);
    return result;
}
