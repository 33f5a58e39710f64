/* One page, one CPU at a time. The pager's mutex admits one request. */
#include "pager.h"

static vaddr_t address;
static bool pending[CPU_MAX];

void tlb_interrupt(void)
{
    if (!LOAD(pending[cpu_id()]))
        return;
    tlb_flush_page(LOAD(address));
    STORE(pending[cpu_id()], false);
}

void shootdown(const struct virtual_page *user)
{
    STORE(address, user->address);
    for (unsigned cpu = cpu_count(); cpu-- > 0;) {
        if (cpu == cpu_id() || !space_is_loaded(user->space, cpu))
            continue;
        STORE(pending[cpu], true);
        tlb_send_interrupt(cpu);
        while (LOAD(pending[cpu])) {
            thread_yield();
            cpu_relax();
        }
    }
    tlb_flush_page(user->address);
}
