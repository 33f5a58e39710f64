/* Pins, and read() into a user's buffer. */
#include "pager.h"

static void unpin_pages(struct virtual_page *first, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        state_of(first[i].page)->pins--;
}

enum vm_result vm_pin(struct virtual_page *first, uint32_t count)
{
    enum vm_result result = VM_OK;
    mutex_acquire(&pager_lock);
    if (pte_read(first) & PTE_LARGE)
        vm_split(first->mapping);
    for (uint32_t i = 0; i < count && result == VM_OK; i++) {
        result = make_present(&first[i], first[i].writable);
        if (result == VM_OK)
            state_of(first[i].page)->pins++;
        else
            unpin_pages(first, i);
    }
    mutex_release(&pager_lock);
    return result;
}

void vm_unpin(struct virtual_page *first, uint32_t count)
{
    mutex_acquire(&pager_lock);
    unpin_pages(first, count);
    mutex_release(&pager_lock);
}

/* The device sets no D bit. A write that is under way would mark the page clean, so wait for it. */
static void mark_dirty(struct virtual_page *user)
{
    mutex_acquire(&pager_lock);
    state_of(wait_for_page(user))->dirty = true;
    mutex_release(&pager_lock);
}

enum vm_result vm_read(struct virtual_page *first, uint32_t count, block_t block)
{
    enum vm_result result = vm_pin(first, count);
    if (result != VM_OK)
        return result;
    for (uint32_t i = 0; i < count && result == VM_OK; i++) {
        if (!file_read(block + i, first[i].page->frame))
            result = VM_IO_ERROR;
        mark_dirty(&first[i]);
    }
    vm_unpin(first, count);
    return result;
}
