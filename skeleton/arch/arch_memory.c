#include "arch/arch_memory.h"

#include "abi/syscall.h"
#include "arch/page_tables.h"
#include "arch/tlb_refill.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/race.h"
#include "mm/address_space.h"
#include "mm/private.h"
#include "mm/superpages.h"

#define CLEARABLE (PTE_PRESENT | PTE_WRITABLE | PTE_ACCESSED | PTE_DIRTY)

static pte_t *entry_of(const struct virtual_page *user)
{
    return &user->mapping->table[table_index(user->address, 0)];
}

static pte_t update(struct virtual_page *user, pte_t keep, pte_t set, uintptr_t caller)
{
    race_point(RACE_PTE, caller);
    if (superpage_entry(user->mapping) != 0)
        panic_at(caller,
                 "the page lies in a superpage and has no PTE of its own: call vm_split first");
    if (boot_config.refill_tlbs)
        tlb_refill_begin(user);
    pte_t old = entry_update(entry_of(user), keep, set, caller);
    if (boot_config.refill_tlbs)
        tlb_refill_end();
    return old;
}

pte_t pte_read(const struct virtual_page *user)
{
    pte_t large = superpage_entry(user->mapping);
    return large != 0 ? large + user->address % WINDOW_SIZE : *(volatile pte_t *)entry_of(user);
}

pte_t pte_map(struct virtual_page *user, frame_t frame, bool writable)
{
    REQUIRE(frame < boot_config.frames, "there is no frame %d", (int)frame);
    JOURNAL(FRAME_USE, frame_is_taken[frame]);
    uint32_t flags = user->mapping->flags & ~(uint32_t)MAP_WRITABLE;
    return update(user, 0, entry_for(frame_address(frame), flags | (writable ? MAP_WRITABLE : 0)),
                  CALLER);
}

void pte_map_like(struct virtual_page *user, frame_t frame, pte_t model)
{
    REQUIRE(frame < boot_config.frames, "there is no frame %d", (int)frame);
    pte_t entry = entry_for(frame_address(frame), user->mapping->flags & ~(uint32_t)MAP_WRITABLE);
    update(user, 0, entry | (model & CLEARABLE), CALLER);
}

pte_t pte_unmap(struct virtual_page *user)
{
    return update(user, 0, 0, CALLER);
}

pte_t pte_clear(struct virtual_page *user, pte_t bits)
{
    REQUIRE((bits & ~(pte_t)CLEARABLE) == 0, "only P, W, A and D can be cleared");
    return update(user, ~bits, 0, CALLER);
}

void pte_allow_write(struct virtual_page *user)
{
    if (!(superpage_entry(user->mapping) & PTE_WRITABLE))
        update(user, ~(pte_t)0, PTE_WRITABLE, CALLER);
}

frame_t pte_frame(pte_t entry)
{
    return (frame_t)(((entry & PTE_ADDRESS) - PHYSICAL_FRAMES) / PAGE_SIZE);
}
