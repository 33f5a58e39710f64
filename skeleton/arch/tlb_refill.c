#include "arch/tlb_refill.h"

#include "arch/apic.h"
#include "arch/arch_memory.h"
#include "arch/cpu.h"
#include "arch/x86.h"
#include "kernel/lock.h"
#include "kernel/thread.h"
#include "mm/address_space.h"

#define NOTES 1024

/* Like a TLB for each CPU, but never flushed. */
static uint64_t notes[CPU_MAX][NOTES];

/* Keeps all other PTE changes out, so that using the page cannot fault. */
static struct spinlock lock;
static const struct virtual_page *volatile changing;
static volatile uint32_t changes;
static volatile bool asked[CPU_MAX];

void tlb_refill_note(vaddr_t address)
{
    uint64_t page = address / PAGE_SIZE;
    notes[cpu_id()][page % NOTES] = page * SPACE_MAX + thread_current()->space->id;
}

static bool has_used(unsigned cpu, const struct virtual_page *user)
{
    uint64_t page = user->address / PAGE_SIZE;
    return notes[cpu][page % NOTES] == page * SPACE_MAX + user->space->id;
}

/* Changes no byte of the page, and sets no bit that its PTE lacks. */
static void use_page(const struct virtual_page *user)
{
    if (read_cr3() != user->space->root_table)
        return;
    if (pte_read(user) & PTE_WRITABLE && pte_read(user) & PTE_DIRTY)
        __asm__ volatile("lock orb $0, (%0)" : : "r"(user->address) : "cc", "memory");
    else
        (void)*(volatile const char *)user->address;
}

void tlb_refill_begin(const struct virtual_page *user)
{
    spinlock_acquire(&lock);
    if (!(pte_read(user) & PTE_PRESENT && pte_read(user) & PTE_ACCESSED))
        return;
    changing = user;
    if (has_used(cpu_id(), user))
        use_page(user);
    for (unsigned cpu = 0; cpu < cpu_count(); cpu++) {
        if (cpu == cpu_id() || !has_used(cpu, user))
            continue;
        asked[cpu] = true;
        apic_send_unmaskable(cpu); /* it may be waiting for this CPU with its interrupts off */
        while (asked[cpu])
            cpu_relax();
    }
}

void tlb_refill_end(void)
{
    changes++;
    spinlock_release(&lock);
}

void tlb_refill_interrupt(void)
{
    uint32_t before = changes;
    use_page(changing);
    asked[cpu_id()] = false;
    while (changes == before)
        cpu_relax();
}
