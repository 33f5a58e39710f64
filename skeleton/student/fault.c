/* Page-in and page-out. The contract is in mm/hooks.h. */
#include "pager.h"

enum vm_result vm_fault(struct virtual_page *user, bool is_write)
{
    (void)user;
    (void)is_write;
    NOT_WRITTEN();
}
