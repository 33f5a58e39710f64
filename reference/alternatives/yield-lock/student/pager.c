/* The pager's lock, claims on pages, and the state of each page and frame. */
#include "pager.h"

struct page_state page_states[PAGE_MAX];
struct frame_state frame_states[FRAME_MAX];
struct policy_call policy_call;

static uint32_t next_ticket, now_serving;

void pager_lock(void)
{
    uint32_t ticket = __atomic_fetch_add(&next_ticket, 1, __ATOMIC_SEQ_CST);
    while (__atomic_load_n(&now_serving, __ATOMIC_SEQ_CST) != ticket) {
        thread_yield();
        cpu_relax();
    }
}

void pager_unlock(void)
{
    __atomic_fetch_add(&now_serving, 1, __ATOMIC_SEQ_CST);
}

static uint32_t changes;

void pager_wait(void)
{
    uint32_t seen = __atomic_load_n(&changes, __ATOMIC_SEQ_CST);
    pager_unlock();
    while (__atomic_load_n(&changes, __ATOMIC_SEQ_CST) == seen) {
        thread_yield();
        cpu_relax();
    }
    pager_lock();
}

void pager_notify(void)
{
    __atomic_fetch_add(&changes, 1, __ATOMIC_SEQ_CST);
}

void page_claim(struct page *page)
{
    ASSERT(!state_of(page)->claimed);
    state_of(page)->claimed = true;
}

void page_release(struct page *page)
{
    state_of(page)->claimed = false;
    pager_notify();
}

void vm_init(void)
{
}
