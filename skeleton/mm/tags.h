/*
 * Tagged TLBs, an optional part. Each TLB entry carries the tag under which it was loaded, and a
 * CPU uses only the entries of its current tag. So a switch need not flush: the others lie dormant.
 *
 * Each CPU has its own TLB, with the tags 0 to tag_count() - 1. tlb_flush_page and tlb_flush_all
 * reach only the current tag, and space_is_loaded says only where a space is current, whatever
 * their own comments say of a machine without tags.
 */
#pragma once

#include "mm/address_space.h"

struct tag_choice {
    uint32_t tag;
    bool flush; /* drops this CPU's entries of that tag, as a part of the switch */
};

/*
 * Hook, in student/tags.c. This CPU is about to run `space`, in place of another or of none. The
 * old tag is still current, but space_is_loaded already says yes to the new space. It runs in the
 * scheduler, with interrupts off: it must not sleep, and a thread on this CPU may hold any mutex.
 * Spinlocks and atomics are safe. Rules: stale-tlb, fault-count.
 */
struct tag_choice tlb_switch(struct address_space *space);

/* Provided. */

/* At most TAG_MAX. In a test without tags it is 0, and tlb_switch is never called. */
uint32_t tag_count(void);

/* Drops this CPU's entries of any one tag. The current tag can gain new ones at once. */
void tlb_flush_tag(uint32_t tag);
