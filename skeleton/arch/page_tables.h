/*
 * The four levels of a user address space. Nine bits of the address index each table:
 *
 *   47      39 38      30 29      21 20      12 11      0
 *  | level 3  | level 2  | level 1  | level 0  | offset  |
 *    (root)                           (PTEs)
 *
 * Every mapping lies in a 2 MiB window of its own, so it owns exactly one table of PTEs.
 */
#pragma once

#include "mm/types.h"

#define TABLE_ENTRIES 512
#define WINDOW_SIZE ((vaddr_t)TABLE_ENTRIES * PAGE_SIZE)

/* The upper levels allow everything, so the PTE alone decides. */
#define UPPER_LEVEL (PTE_PRESENT | PTE_WRITABLE | PTE_USER | PTE_ACCESSED)

static inline unsigned table_index(vaddr_t address, unsigned level)
{
    return address >> (PAGE_SHIFT + 9 * level) & (TABLE_ENTRIES - 1);
}

static inline void *direct_map(paddr_t address)
{
    return (void *)(DIRECT_MAP + address);
}

static inline paddr_t frame_address(frame_t frame)
{
    return PHYSICAL_FRAMES + (paddr_t)frame * PAGE_SIZE;
}

/* A present user PTE with the rights of `map_flags`. */
uint64_t entry_for(paddr_t address, uint32_t map_flags);

/* A zeroed page that is never paged out and never freed. */
paddr_t wired_allocate(void);

/* A root table that holds the kernel and no user memory. */
paddr_t page_tables_create(void);

/* Hangs a table of PTEs under `root`, to serve the window around `address`. */
void page_tables_attach(paddr_t root, vaddr_t address, paddr_t table);
void page_tables_attach_directory(paddr_t root, vaddr_t address, paddr_t table); /* of level 1 */

/* Atomically makes the entry `*entry & keep | set`, and returns the old one. In entry.S. */
uint64_t entry_update(uint64_t *entry, uint64_t keep, uint64_t set, uintptr_t caller);
