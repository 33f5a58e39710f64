/*
 * The pager. One mutex guards the coremap, the page states and the policy. It is dropped around
 * slow work; the page is marked busy meanwhile, and everyone else leaves a busy page alone.
 */
#pragma once

#include "mm/paging.h"
#include "mm/superpages.h"

struct page_state {
    bool busy;
    bool dirty; /* changed since its last copy was made; a PTE's D bit may say so too */
    bool wants_cleaning;
    bool has_slot;
    slot_t slot;
    uint32_t pins;
};

/* pager.c. Unless noted, every function below needs the lock and may drop it for a while. */
extern struct mutex pager_lock;
struct page_state *state_of(const struct page *page);
struct page *wait_for_page(const struct virtual_page *user); /* until it is not busy */
void wait_for_change(void);                                  /* until any page is released */
void page_claim(struct page *page);
void page_release(struct page *page);
void work_begin(void); /* drops the lock */
void work_end(void);
bool wait_for_work(void); /* false if there is none to wait for */

/* shootdown.c. Needs no lock. */
void shootdown(const struct virtual_page *user);
extern uint32_t flush_due_on[SPACE_MAX]; /* a bit for each CPU, which tags.c looks at */

/* fault.c */
enum vm_result make_present(struct virtual_page *user, bool is_write);

/* evict.c */
enum vm_result frame_obtain(struct address_space *space, frame_t *frame);
enum vm_result page_evict(struct page *page);
enum vm_result page_clean(struct page *page);
void page_leave_frame(struct page *page);

/* frame_bits.c */
bool frame_is_movable(frame_t frame);
pte_t take_from_user(struct virtual_page *user, pte_t bits);
pte_t take_from_users(struct page *page, pte_t bits);

/* allocation.c */
void allocation_count_fault(const struct address_space *space);
bool allocation_may_grow(const struct address_space *space);
void allocation_aim(const struct address_space *space);
bool allocation_allows(frame_t frame);
