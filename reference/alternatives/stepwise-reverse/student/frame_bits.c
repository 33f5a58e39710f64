/* The policies' view of a frame. */
#include "pager.h"

bool frame_is_resident(frame_t frame)
{
    return coremap_page(frame) != NULL;
}

bool frame_is_evictable(frame_t frame)
{
    struct page *page = coremap_page(frame);
    return page != NULL && state_of(page)->pins == 0 && frame_is_allowed(frame);
}

bool frame_is_accessed(frame_t frame)
{
    FOR_EACH_USER (user, coremap_page(frame))
        if (pte_read(user) & PTE_ACCESSED)
            return true;
    return false;
}

bool frame_take_accessed(frame_t frame)
{
    return page_clear(coremap_page(frame), PTE_ACCESSED) != 0;
}

bool frame_take_modified(frame_t frame)
{
    return page_clear(coremap_page(frame), PTE_DIRTY) != 0;
}

bool frame_is_dirty(frame_t frame)
{
    return page_is_dirty(coremap_page(frame));
}

void frame_clean(frame_t frame)
{
    page_clean(coremap_page(frame));
}
