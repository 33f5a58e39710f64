/*
 * stepwise-reverse: a PTE is taken apart bit by bit (writable, D, present, then the rest), with a
 * one-page shootdown after each step. CPUs are interrupted one at a time, highest first, and only
 * if they have the space loaded. Users and the pages of a mapping go in reverse order. Nobody
 * sleeps on the mutex or spins for an answer: both are retry loops with thread_yield.
 */
#pragma once

#include "mm/paging.h"

#define LOAD(word) __atomic_load_n(&(word), __ATOMIC_SEQ_CST)
#define STORE(word, value) __atomic_store_n(&(word), value, __ATOMIC_SEQ_CST)
#define INCREMENT(word) __atomic_add_fetch(&(word), 1, __ATOMIC_SEQ_CST)

struct page_state {
    bool dirty; /* besides what the D bits say */
    bool has_slot;
    slot_t slot;
    uint32_t pins;
};

/* pager.c. All that follows hook_enter needs the mutex that it takes. */
void hook_enter(void);
void hook_leave(void);
struct page_state *state_of(const struct page *page);
bool page_is_dirty(struct page *page);
bool page_is_file_backed(const struct page *page);
enum vm_result page_write(struct page *page);
void page_enter_frame(struct page *page, frame_t frame);
void page_leave_frame(struct page *page);

/* shootdown.c */
void shootdown(const struct virtual_page *user);

/* ptes.c. Each remembers a D bit that it takes. */
void entry_map(struct virtual_page *user, frame_t frame, bool writable);
void entry_allow_write(struct virtual_page *user);
pte_t entry_clear(struct virtual_page *user, pte_t bits);
void entry_unmap(struct virtual_page *user);
pte_t page_clear(struct page *page, pte_t bits);
void page_unmap(struct page *page);

/* page_out.c */
enum vm_result page_clean(struct page *page);
enum vm_result page_evict(struct page *page);

/* fault.c */
enum vm_result make_present(struct virtual_page *user, bool is_write);

/* allocation.c */
void count_fault(const struct address_space *space);
bool frame_is_allowed(frame_t frame);
enum vm_result frame_obtain(const struct address_space *space, frame_t *frame);
