/*
 * How this design differs: it uses none of the kernel's locks. Its lock is a ticket lock made of
 * atomics and thread_yield, and every wait polls. The lock is dropped for each transfer and each
 * shootdown. Slots come from the top; the daemon, vm_unmap and suspension work downwards. A page is
 * attached before its frame is filled, and new pages are zeroed twice. frame_clean is put off until
 * the victim has gone. A slot whose first write failed is given back. A process whose allowed
 * frames are all pinned gets VM_NO_FRAME.
 *
 * A thread *claims* a page to move, write, copy or unmap it; all others keep off until it lets go.
 * Only the one thread that may copy ever waits while it has a claim on a frame: so no deadlock.
 */
#pragma once

#include "mm/paging.h"

/* The lock guards all of this state, the coremap and the policy. */
struct page_state {
    bool claimed;
    bool dirty; /* besides what the PTEs say */
    bool has_slot;
    slot_t slot;
    uint32_t pins;
};

struct frame_state {
    bool resident;
    struct address_space *filled_for; /* while the frame is taken but not yet resident */
};

typedef uint32_t cpu_set;
typedef uint32_t space_set;
#define ALL_SPACES ((space_set)-1)

/* What the running call of the policy may take, and what it leaves to its caller. */
struct policy_call {
    space_set allowed;
    cpu_set stale;
    uint16_t to_clean[FRAME_MAX];
    uint32_t clean_count;
};

extern struct page_state page_states[PAGE_MAX];
extern struct frame_state frame_states[FRAME_MAX];
extern struct policy_call policy_call;

static inline struct page_state *state_of(const struct page *page)
{
    return &page_states[page->id];
}

/* pager.c */
void pager_lock(void);
void pager_unlock(void);
void pager_wait(void); /* without the lock, until pager_notify */
void pager_notify(void);
void page_claim(struct page *page);
void page_release(struct page *page);

/* shootdown.c */
cpu_set cpus_of(const struct virtual_page *user); /* ask after changing the PTE */
void shoot_down(cpu_set cpus);                    /* drops the lock meanwhile */

/* All that follow need the lock, and may drop it if they do I/O or shoot down. */

/* page_out.c */
void note_dirty(struct page *page, pte_t entry);
bool page_is_dirty(struct page *page);
bool frame_is_idle(frame_t frame); /* resident, not pinned, not claimed */
enum vm_result page_write(struct page *page);
void clean_claimed(const uint16_t *frames, uint32_t count);
enum vm_result evict_claimed(struct page *page);
void frame_vacate(frame_t frame);
void frame_give_back(frame_t frame);

/* fault.c */
bool may_write(const struct virtual_page *user);
enum vm_result make_present(struct virtual_page *user, bool is_write);

/* allocation.c */
struct address_space *frame_holder(frame_t frame);
void count_fault(const struct address_space *space);
enum vm_result frame_obtain(struct address_space *space, frame_t spared, frame_t *frame);
