/* TLB shootdown: one request at a time, sent only to the CPUs that have the space loaded. */
#include "pager.h"

static struct mutex request_lock;
static volatile vaddr_t requested_address;
static volatile bool unanswered[CPU_MAX];
uint32_t flush_due_on[SPACE_MAX];

void tlb_interrupt(void)
{
    if (unanswered[cpu_id()]) {
        tlb_flush_page(requested_address);
        unanswered[cpu_id()] = false;
    }
}

void shootdown(const struct virtual_page *user)
{
    mutex_acquire(&request_lock);
    /* Every CPU, and first: one that has the space loaded now may leave it before it answers. */
    __atomic_store_n(&flush_due_on[user->space->id], ~0U, __ATOMIC_SEQ_CST);
    requested_address = user->address;
    tlb_flush_page(user->address);
    for (unsigned cpu = 0; cpu < cpu_count(); cpu++) {
        if (cpu != cpu_id() && space_is_loaded(user->space, cpu)) {
            unanswered[cpu] = true;
            tlb_send_interrupt(cpu);
        }
    }
    for (unsigned cpu = 0; cpu < cpu_count(); cpu++)
        while (unanswered[cpu])
            cpu_relax();
    mutex_release(&request_lock);
}
