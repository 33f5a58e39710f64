#include "arch/cpu.h"

#include "arch/apic.h"
#include "arch/trap.h"
#include "arch/x86.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/race.h"
#include "kernel/thread.h"
#include "mm/private.h"

unsigned cpu_count(void)
{
    return boot_config.cpus;
}

unsigned cpu_id(void)
{
    return thread_current()->cpu;
}

void cpu_relax(void)
{
    __asm__ volatile("pause" : : : "memory");
}

void tlb_flush_page(vaddr_t address)
{
    race_delay_flush();
    bool enabled = interrupts_enabled();
    interrupts_disable();
    __asm__ volatile("invlpg (%0)" : : "r"(address) : "memory");
    if (boot_config.tags > 0)
        tags_flush_page(address);
    if (enabled)
        interrupts_enable();
}

void tlb_flush_all(void)
{
    race_delay_flush();
    /* Preemption between the read and the write would bring back another thread's tables. */
    bool enabled = interrupts_enabled();
    interrupts_disable();
    write_cr3(read_cr3());
    if (boot_config.tags > 0)
        tags_flush_current();
    if (enabled)
        interrupts_enable();
}

void tlb_send_interrupt(unsigned cpu)
{
    REQUIRE(cpu < cpu_count(), "there is no CPU %u", cpu);
    race_point(RACE_IPI, CALLER);
    JOURNAL(RELEASE, shootdown_handlers[cpu]);
    apic_send(cpu, VECTOR_SHOOTDOWN);
    race_delay_sender();
}
