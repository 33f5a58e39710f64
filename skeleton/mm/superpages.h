/*
 * Superpages, an optional part. One entry of the page directory stands for all 512 pages of a
 * mapping, in 512 frames in a row, with one A and one D bit for them all:
 *
 *   directory entry --+--> a table of 512 PTEs --> any frames      (small pages)
 *                     +--> 2 MiB of frames, with PTE_LARGE set     (a superpage)
 *
 * Each page still has its own struct page, its place in the coremap, and its calls to the policy.
 * While the large entry is there, pte_read gives what it means for that page, with PTE_LARGE set.
 * pte_map, pte_unmap and pte_clear then panic: split first. pte_allow_write changes nothing.
 */
#pragma once

#include "arch/arch_memory.h"
#include "mm/address_space.h"

#define SUPERPAGE_FRAMES 512

/* Hooks, in student/superpages.c. */

/*
 * The first fault in a mapping that asks for a superpage. Its pages are private, zero-filled and
 * untouched, and no other hook runs for its space. If frame_allocate_large has frames, make all the
 * pages resident, call large_map, and return true. Otherwise evict nothing and return false: the
 * kernel then calls vm_fault. Rules: fault-count, zeroed-frame.
 */
bool vm_fault_large(struct mapping *mapping);

/*
 * Turns the superpage into 512 small pages in the same frames, each with the rights, A and D of the
 * large entry. Only your pager calls this, under whatever lock it holds then.
 * Rules: stale-tlb, lost-write, fault-count.
 */
void vm_split(struct mapping *mapping);

/* Provided. None of these touches a TLB. */

/* Takes 512 free frames in a row, from a multiple of 512. Returns the first, or FRAME_NONE. */
frame_t frame_allocate_large(void);

/* Makes the large entry, with the mapping's rights and with A and D clear. */
void large_map(struct mapping *mapping, frame_t first);

/* Takes it away in one atomic step, and returns it. The mapping's PTEs, all zero, count again. */
pte_t large_unmap(struct mapping *mapping);

/* As pte_map, but W, A and D are those of `model`. */
void pte_map_like(struct virtual_page *user, frame_t frame, pte_t model);
