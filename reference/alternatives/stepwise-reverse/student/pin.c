/* Pins, and read() into a user's buffer. */
#include "pager.h"

static void unpin(struct virtual_page *first, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        state_of(first[i].page)->pins--;
}

enum vm_result vm_pin(struct virtual_page *first, uint32_t count)
{
    enum vm_result result = VM_OK;
    hook_enter();
    for (uint32_t i = 0; i < count && result == VM_OK; i++) {
        result = make_present(&first[i], first[i].writable);
        if (result == VM_OK)
            state_of(first[i].page)->pins++;
        else
            unpin(first, i);
    }
    hook_leave();
    return result;
}

void vm_unpin(struct virtual_page *first, uint32_t count)
{
    hook_enter();
    unpin(first, count);
    hook_leave();
}

/* A pinned, writable page keeps its user and its frame, and nobody writes it back. */
enum vm_result vm_read(struct virtual_page *first, uint32_t count, block_t block)
{
    enum vm_result result = vm_pin(first, count);
    if (result != VM_OK)
        return result;
    uint32_t touched = 0;
    for (; touched < count && result == VM_OK; touched++)
        if (!file_read(block + touched, first[touched].page->frame))
            result = VM_IO_ERROR;

    hook_enter();
    for (uint32_t i = 0; i < touched; i++)
        state_of(first[i].page)->dirty = true;
    unpin(first, count);
    hook_leave();
    return result;
}
