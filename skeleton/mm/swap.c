#include "mm/swap.h"

#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/lock.h"
#include "kernel/probe.h"
#include "kernel/schedule.h"

static struct spinlock lock;

slot_t swap_allocate(void)
{
    schedule_point(RACE_SLOT, CALLER);
    spinlock_acquire(&lock);
    JOURNAL(ACQUIRE, lock);
    slot_t slot = slot_take(boot_config.swap_slots);
    probe(PROBE_SLOT_TAKE, slot, 0, 0, 0, CALLER);
    JOURNAL(RELEASE, lock);
    spinlock_release(&lock);
    return slot;
}

void swap_free(slot_t slot)
{
    schedule_point(RACE_SLOT, CALLER);
    spinlock_acquire(&lock);
    JOURNAL(ACQUIRE, lock);
    probe(PROBE_SLOT_FREE, slot, 0, 0, 0, CALLER);
    slot_release(slot);
    JOURNAL(RELEASE, lock);
    spinlock_release(&lock);
}
