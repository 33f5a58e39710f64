/*
 * A real CPU may load any present, accessed PTE into its TLB at any time. Bochs does so only when
 * the page is used. So tests of shootdowns set boot_config.refill_tlbs, and each CPU whose program
 * has used a page then uses it again just before its PTE changes, whatever was flushed earlier.
 */
#pragma once

#include "mm/coremap.h"

/* The running program has used the address. */
void tlb_refill_note(vaddr_t address);

/* The PTE changes between these two. Meanwhile the CPUs that hold its entry stand still. */
void tlb_refill_begin(const struct virtual_page *user);
void tlb_refill_end(void);

void tlb_refill_interrupt(void);
