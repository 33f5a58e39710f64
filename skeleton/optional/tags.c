/* Tagged TLBs. The contract is in mm/tags.h. */
#include "mm/tags.h"
#include "mm/paging.h"

struct tag_choice tlb_switch(struct address_space *space)
{
    (void)space;
    NOT_WRITTEN();
}
