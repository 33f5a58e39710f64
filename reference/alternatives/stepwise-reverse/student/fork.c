/* Sharing pages at a fork. */
#include "pager.h"

void vm_fork(struct mapping *parent, struct mapping *child)
{
    hook_enter();
    for (uint32_t i = parent->page_count; i-- > 0;) {
        struct virtual_page *user = &parent->pages[i];
        if (!user->page->shared)
            entry_clear(user, PTE_WRITABLE);
        page_link(user->page, &child->pages[i]);
    }
    hook_leave();
}
