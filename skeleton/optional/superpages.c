/* Superpages. The contracts are in mm/superpages.h. */
#include "mm/superpages.h"
#include "mm/paging.h"

bool vm_fault_large(struct mapping *mapping)
{
    (void)mapping;
    NOT_WRITTEN();
}

void vm_split(struct mapping *mapping)
{
    (void)mapping;
    NOT_WRITTEN();
}
