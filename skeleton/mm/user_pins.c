/* The system calls that pin: checks each request, so that a hook sees only sound ones. */
#include "abi/syscall.h"
#include "kernel/journal.h"
#include "kernel/probe.h"
#include "mm/hooks.h"
#include "mm/private.h"

enum vm_result user_pin(struct address_space *space, vaddr_t address, uint32_t count)
{
    enum vm_result result = VM_BAD_ADDRESS;
    space_lock_shared(space);
    struct virtual_page *first = space_find(space, address, count);
    if (first != NULL) {
        first->mapping->awaits_superpage = false;
        hook_enter(HOOK_PIN, first->mapping->id, page_number(first), count);
        result = hook_leave(HOOK_PIN, vm_pin(first, count));
    }
    for (uint32_t i = 0; result == VM_OK && i < count; i++) {
        JOURNAL(RELEASE, first[i].program_pins);
        __atomic_fetch_add(&first[i].program_pins, 1, __ATOMIC_SEQ_CST);
    }
    space_unlock(space);
    return result;
}

static void unpin(struct virtual_page *first, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        __atomic_fetch_sub(&first[i].program_pins, 1, __ATOMIC_SEQ_CST);
        JOURNAL(ACQUIRE, first[i].program_pins);
    }
    hook_enter(HOOK_UNPIN, first->mapping->id, page_number(first), count);
    vm_unpin(first, count);
    hook_leave(HOOK_UNPIN, VM_OK);
}

enum vm_result user_unpin(struct address_space *space, vaddr_t address, uint32_t count)
{
    space_lock_shared(space);
    struct virtual_page *first = space_find(space, address, count);
    bool pinned = first != NULL;
    for (uint32_t i = 0; pinned && i < count; i++)
        pinned = first[i].program_pins > 0;
    if (pinned)
        unpin(first, count);
    space_unlock(space);
    return pinned ? VM_OK : VM_BAD_ADDRESS;
}

void user_unpin_all(struct mapping *mapping)
{
    for (uint32_t i = 0; mapping->pages != NULL && i < mapping->page_count; i++)
        while (mapping->pages[i].program_pins > 0)
            unpin(&mapping->pages[i], 1);
}

enum vm_result user_read(struct address_space *space, vaddr_t address, uint32_t count,
                         block_t block)
{
    enum vm_result result = VM_BAD_ADDRESS;
    space_lock_shared(space);
    struct virtual_page *first = space_find(space, address, count);
    if (first != NULL && first->writable && block >= FIRST_READ_BLOCK &&
        (uint64_t)block + count <= FILE_BLOCKS) {
        first->mapping->awaits_superpage = false;
        hook_enter(HOOK_READ, first->mapping->id, page_number(first),
                   count | (uint64_t)block << 32);
        result = hook_leave(HOOK_READ, vm_read(first, count, block));
    }
    space_unlock(space);
    return result;
}
