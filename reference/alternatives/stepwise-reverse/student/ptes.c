/* Every change of a PTE, one bit at a time and the last user first. */
#include "pager.h"

#define USER_AT(at) LIST_ITEM(at, struct virtual_page, link)
#define FOR_EACH_USER_REVERSED(user, page)                                   \
    for (struct virtual_page * (user) = USER_AT((page)->users.last); (user); \
         (user) = USER_AT((user)->link.previous))

void entry_map(struct virtual_page *user, frame_t frame, bool writable)
{
    pte_map(user, frame, writable);
}

void entry_allow_write(struct virtual_page *user)
{
    pte_allow_write(user);
}

pte_t entry_clear(struct virtual_page *user, pte_t bits)
{
    if (!(pte_read(user) & bits))
        return 0;
    pte_t old = pte_clear(user, bits) & bits;
    shootdown(user);
    if (old & PTE_DIRTY)
        state_of(user->page)->dirty = true;
    return old;
}

void entry_unmap(struct virtual_page *user)
{
    if (!(pte_read(user) & PTE_PRESENT))
        return;
    entry_clear(user, PTE_WRITABLE);
    entry_clear(user, PTE_DIRTY);
    entry_clear(user, PTE_PRESENT);
    if (pte_unmap(user) & PTE_DIRTY)
        state_of(user->page)->dirty = true;
    shootdown(user);
}

pte_t page_clear(struct page *page, pte_t bits)
{
    pte_t old = 0;
    FOR_EACH_USER_REVERSED(user, page)
    old |= entry_clear(user, bits);
    return old;
}

void page_unmap(struct page *page)
{
    FOR_EACH_USER_REVERSED(user, page)
    entry_unmap(user);
}
