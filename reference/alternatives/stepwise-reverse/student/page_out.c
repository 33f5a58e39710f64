/* Cleaning and eviction. */
#include "pager.h"

enum vm_result page_clean(struct page *page)
{
    page_clear(page, PTE_DIRTY);
    return state_of(page)->dirty ? page_write(page) : VM_OK;
}

/* On success the caller owns the frame. */
enum vm_result page_evict(struct page *page)
{
    page_unmap(page);
    enum vm_result result = state_of(page)->dirty ? page_write(page) : VM_OK;
    if (result == VM_OK)
        page_leave_frame(page);
    return result;
}
