/* Sharing pages at a fork. A claim on a page does not keep a new user out. */
#include "pager.h"

void vm_fork(struct mapping *parent, struct mapping *child)
{
    pager_lock();
    cpu_set stale = 0;
    for (uint32_t i = parent->page_count; i-- > 0;) {
        struct virtual_page *user = &parent->pages[i];
        page_link(user->page, &child->pages[i]);
        if (!user->page->shared) {
            pte_clear(user, PTE_WRITABLE);
            stale |= cpus_of(user);
        }
    }
    shoot_down(stale);
    pager_unlock();
}
