/* Superpages. A split breaks before it makes, so no TLB ever holds both sizes. */
#include "pager.h"

bool vm_fault_large(struct mapping *mapping)
{
    mutex_acquire(&pager_lock);
    frame_t first = frame_allocate_large();
    if (first != FRAME_NONE) {
        for (uint32_t i = 0; i < SUPERPAGE_FRAMES; i++) {
            frame_zero(first + i);
            coremap_attach(first + i, mapping->pages[i].page);
            policy_loaded(first + i);
        }
        large_map(mapping, first);
    }
    mutex_release(&pager_lock);
    return first != FRAME_NONE;
}

/* Needs the lock, which keeps faults out of the gap. One flush drops a whole large entry. */
void vm_split(struct mapping *mapping)
{
    pte_t large = large_unmap(mapping);
    shootdown(&mapping->pages[0]);
    for (uint32_t i = 0; i < SUPERPAGE_FRAMES; i++)
        pte_map_like(&mapping->pages[i], pte_frame(large) + i, large);
}
