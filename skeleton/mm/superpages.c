#include "mm/superpages.h"

#include "abi/syscall.h"
#include "arch/page_tables.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/race.h"
#include "mm/private.h"

/* The grader watches it as it does the tables of PTEs. */
static paddr_t directory_of(const struct address_space *space)
{
    return PHYSICAL_PAGE_TABLES + (paddr_t)DIRECTORY_OF_SPACE(space->id) * PAGE_SIZE;
}

static pte_t *directory_entry(const struct mapping *mapping)
{
    return (pte_t *)direct_map(directory_of(mapping->space)) + table_index(mapping->base, 1);
}

void superpages_prepare(struct address_space *space)
{
    if (boot_config.superpages)
        page_tables_attach_directory(space->root_table, SUPERPAGE_REGION, directory_of(space));
}

bool superpage_fits(const struct mapping *mapping)
{
    return boot_config.superpages && (mapping->flags & ~(uint32_t)MAP_WRITABLE) == MAP_LARGE &&
           mapping->page_count == SUPERPAGE_FRAMES && mapping->base < 2 * SUPERPAGE_REGION;
}

pte_t superpage_entry(const struct mapping *mapping)
{
    pte_t entry = mapping->flags & MAP_LARGE ? *(volatile pte_t *)directory_entry(mapping) : 0;
    return entry & PTE_LARGE ? entry : 0;
}

void large_map(struct mapping *mapping, frame_t first)
{
    REQUIRE(superpage_fits(mapping), "the mapping has not asked for a superpage");
    REQUIRE(first % SUPERPAGE_FRAMES == 0 &&
                first / SUPERPAGE_FRAMES < boot_config.frames / SUPERPAGE_FRAMES,
            "no superpage starts at frame %d", (int)first);
    race_point(RACE_PTE, CALLER);
    entry_update(directory_entry(mapping), 0,
                 entry_for(frame_address(first), mapping->flags) | PTE_LARGE, CALLER);
}

pte_t large_unmap(struct mapping *mapping)
{
    race_point(RACE_PTE, CALLER);
    REQUIRE(superpage_entry(mapping) != 0, "the mapping is no superpage");
    paddr_t table = PHYSICAL_PAGE_TABLES + (paddr_t)mapping->id * PAGE_SIZE;
    return entry_update(directory_entry(mapping), 0, table | UPPER_LEVEL, CALLER);
}
