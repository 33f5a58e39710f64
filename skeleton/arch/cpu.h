/* The CPUs, their TLBs, and the interrupt that one sends another for a shootdown. */
#pragma once

#include "mm/types.h"

unsigned cpu_count(void);

/* The calling CPU, from 0. A thread never moves to another CPU, so the answer stays true. */
unsigned cpu_id(void);

/* Call this in every spin loop. It is also a compiler barrier. */
void cpu_relax(void);

/* invlpg: drops this CPU's TLB entry for the address, in the address space it has loaded. */
void tlb_flush_page(vaddr_t address);

/* Reloads CR3, which drops all of this CPU's TLB entries (with tags, see mm/tags.h). */
void tlb_flush_all(void);

/*
 * Makes `cpu` call tlb_interrupt() as soon as it has interrupts enabled, and returns without
 * waiting. Two that arrive before it has answered the first may cause only one call.
 */
void tlb_send_interrupt(unsigned cpu);
