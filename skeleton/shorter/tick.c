/* Ticks. The contract is in mm/hooks.h. */
#include "pager.h"

void vm_tick(struct address_space *space)
{
    (void)space;
    NOT_WRITTEN();
}
