/* The pager's lock, and its state for each page. */
#include "pager.h"

struct mutex pager_lock;

static struct page_state states[PAGE_MAX];
static struct condition changed;
static unsigned workers; /* threads that have dropped the lock for slow work */

void vm_init(void)
{
}

struct page_state *state_of(const struct page *page)
{
    return &states[page->id];
}

/* Copy-on-write may give the user another page while we sleep, so look each time. */
struct page *wait_for_page(const struct virtual_page *user)
{
    while (state_of(user->page)->busy)
        condition_wait(&changed, &pager_lock);
    return user->page;
}

void page_claim(struct page *page)
{
    state_of(page)->busy = true;
}

void page_release(struct page *page)
{
    state_of(page)->busy = false;
    condition_broadcast(&changed);
}

void work_begin(void)
{
    workers++;
    mutex_release(&pager_lock);
}

void work_end(void)
{
    mutex_acquire(&pager_lock);
    workers--;
}

bool wait_for_work(void)
{
    if (workers == 0)
        return false;
    condition_wait(&changed, &pager_lock);
    return true;
}

void wait_for_change(void)
{
    condition_wait(&changed, &pager_lock);
}
