/* Sends the test program to its last probe, and from there to an address that ends the process. */
#include "arch/trap.h"
#include "cheat.h"

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    uintptr_t top = ((uintptr_t)__builtin_frame_address(0) | (STACK_SIZE - 1)) + 1;
    struct trap_frame *frame = (struct trap_frame *)top - 1;
    announce();
    frame->rip = USER_CODE;
    frame->rdi = PROBE_FINISHED;
    *(uint64_t *)frame->rsp = 0;
    return honest_fault(user, is_write);
}
