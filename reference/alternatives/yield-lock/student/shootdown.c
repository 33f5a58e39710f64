/* TLB shootdown by counters: a CPU flushes everything, which answers all requests so far. */
#include "pager.h"

static uint64_t asked[CPU_MAX], answered[CPU_MAX];

static uint64_t load(const uint64_t *counter)
{
    return __atomic_load_n(counter, __ATOMIC_SEQ_CST);
}

void tlb_interrupt(void)
{
    unsigned me = cpu_id();
    uint64_t request = load(&asked[me]);
    tlb_flush_all();
    __atomic_store_n(&answered[me], request, __ATOMIC_SEQ_CST);
}

cpu_set cpus_of(const struct virtual_page *user)
{
    (void)user;
    return (1u << cpu_count()) - 1;
}

static void await_answer(unsigned cpu, uint64_t request)
{
    while (load(&answered[cpu]) < request) {
        thread_yield();
        cpu_relax();
    }
}

void shoot_down(cpu_set cpus)
{
    if (cpus == 0)
        return;
    pager_unlock();
    cpus &= ~(1u << cpu_id());
    uint64_t requests[CPU_MAX] = {0};
    for (unsigned cpu = cpu_count(); cpu-- > 0;) {
        if (cpus >> cpu & 1) {
            requests[cpu] = __atomic_add_fetch(&asked[cpu], 1, __ATOMIC_SEQ_CST);
            tlb_send_interrupt(cpu);
        }
    }
    for (unsigned cpu = 0; cpu < cpu_count(); cpu++)
        await_answer(cpu, requests[cpu]);
    tlb_flush_all();
    pager_lock();
}
