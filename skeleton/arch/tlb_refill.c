#include "arch/tlb_refill.h"

#include "arch/apic.h"
#include "arch/arch_memory.h"
#include "arch/cpu.h"
#include "arch/x86.h"
#include "kernel/lock.h"
#include "mm/address_space.h"

/* Keeps all other PTE changes out, so that using the page cannot fault. */
static struct spinlock lock;
static const struct virtual_page *volatile changing;
static volatile uint32_t changes;
static volatile bool asked[CPU_MAX];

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
    use_page(user);
    for (unsigned cpu = 0; cpu < cpu_count(); cpu++) {
        if (cpu == cpu_id() || !space_is_loaded(user->space, cpu))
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
