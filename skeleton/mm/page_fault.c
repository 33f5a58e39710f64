#include "mm/page_fault.h"

#include "abi/syscall.h"
#include "kernel/probe.h"
#include "kernel/process.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"
#include "mm/hooks.h"
#include "mm/private.h"
#include "mm/superpages.h"

/* Returns with the space locked: alone, if a superpage may be due. */
static struct virtual_page *lock_and_find(struct address_space *space, vaddr_t address)
{
    space_lock_shared(space);
    struct virtual_page *user = space_find(space, address, 1);
    if (user == NULL || !user->mapping->awaits_superpage)
        return user;
    space_unlock(space);
    space_lock_alone(space);
    return space_find(space, address, 1);
}

static bool gets_superpage(struct mapping *mapping)
{
    if (!mapping->awaits_superpage)
        return false;
    mapping->awaits_superpage = false;
    return vm_fault_large(mapping);
}

void page_fault_handle(struct trap_frame *frame, vaddr_t address, bool is_write)
{
    struct address_space *space = thread_current()->space;
    enum vm_result result = VM_BAD_ADDRESS;

    struct virtual_page *user = lock_and_find(space, address);
    if (user != NULL && (user->writable || !is_write)) {
        hook_enter(HOOK_FAULT, user->mapping->id, page_number(user), is_write);
        result = gets_superpage(user->mapping) ? VM_OK : vm_fault(user, is_write);
        hook_leave(HOOK_FAULT, result);
    } else {
        probe(PROBE_BAD_ACCESS, address, 0, 0, 0, 0);
    }
    space_unlock(space);
    schedule_point(RACE_RETRY, 0);

    if (result == VM_OK)
        return; /* the CPU tries the instruction again */
    if (space->on_fault == 0)
        process_exit(TURN_NOBODY);
    frame->rip = space->on_fault;
    frame->rax = result;
}
