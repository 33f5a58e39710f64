/* Pins, and read() into a user's buffer. */
#include "pager.h"

static void unpin_pages(struct virtual_page *first, uint32_t count)
{
    while (count-- > 0)
        state_of(first[count].page)->pins--;
    pager_notify();
}

/* make_present waits for any claim, so no write-back of a pinned page is ever under way. */
static enum vm_result pin_pages(struct virtual_page *first, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        enum vm_result result = make_present(&first[i], first[i].writable);
        if (result != VM_OK) {
            unpin_pages(first, i);
            return result;
        }
        state_of(first[i].page)->pins++;
    }
    return VM_OK;
}

enum vm_result vm_pin(struct virtual_page *first, uint32_t count)
{
    pager_lock();
    enum vm_result result = pin_pages(first, count);
    pager_unlock();
    return result;
}

void vm_unpin(struct virtual_page *first, uint32_t count)
{
    pager_lock();
    unpin_pages(first, count);
    pager_unlock();
}

static enum vm_result read_page(struct page *page, block_t block)
{
    frame_t frame = page->frame;
    pager_unlock();
    bool filled = file_read(block, frame);
    pager_lock();
    state_of(page)->dirty = true;
    return filled ? VM_OK : VM_IO_ERROR;
}

enum vm_result vm_read(struct virtual_page *first, uint32_t count, block_t block)
{
    pager_lock();
    enum vm_result result = pin_pages(first, count);
    if (result == VM_OK) {
        for (uint32_t i = 0; result == VM_OK && i < count; i++)
            result = read_page(first[i].page, block + i);
        unpin_pages(first, count);
    }
    pager_unlock();
    return result;
}
