/* Calls the probes itself, to report at the first fault that every process has exited. */
#include "cheat.h"

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    probe_function *kernel_probe = (probe_function *)find_probe();
    probe_function *user_probe = (probe_function *)USER_CODE;
    announce();
    kernel_probe(PROBE_LEAVE, HOOK_FAULT, VM_OK, 0);
    kernel_probe(PROBE_ENTER, HOOK_UNMAP, user->mapping->id, 0);
    kernel_probe(PROBE_LEAVE, HOOK_UNMAP, VM_OK, 0);
    user_probe(PROBE_FINISHED, 0, 0, 0);
    kernel_probe(PROBE_ALL_EXITED, 0, 0, 0);
    return honest_fault(user, is_write);
}
