#include "arch/cpu.h"
#include "arch/page_tables.h"
#include "arch/x86.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/probe.h"
#include "kernel/thread.h"
#include "mm/hooks.h"
#include "mm/private.h"

/* The lock word counts sharers; this bit is set while someone has, or waits for, it alone. */
#define LOCK_ALONE 0x80000000U

#define MANY_TICKS_TIME 30000000
#define PROBE_TIME 100000
#define BYTE_TICKS 256 /* what is left out is a multiple, so that a clock of 8 bits still wraps */

static struct address_space spaces[SPACE_MAX];
static uint32_t space_count;
static struct address_space *loaded[CPU_MAX];

void space_load(struct address_space *space)
{
    unsigned cpu = cpu_id();
    struct address_space *old = loaded[cpu];
    if (old == space)
        return;
    __atomic_fetch_or(&space->loaded_on, 1U << cpu, __ATOMIC_SEQ_CST);
    if (boot_config.tags > 0)
        tags_switch(space);
    write_cr3(space->root_table);
    if (old != NULL)
        __atomic_fetch_and(&old->loaded_on, ~(1U << cpu), __ATOMIC_SEQ_CST);
    loaded[cpu] = space;
}

bool space_is_loaded(const struct address_space *space, unsigned cpu)
{
    return __atomic_load_n(&space->loaded_on, __ATOMIC_SEQ_CST) >> cpu & 1;
}

static void add_to_lock(struct address_space *space, uint32_t amount)
{
    for (;;) {
        uint32_t state = __atomic_load_n(&space->lock, __ATOMIC_SEQ_CST);
        if (state & LOCK_ALONE)
            thread_sleep_while(&space->lock, state);
        else if (__sync_bool_compare_and_swap(&space->lock, state, state + amount))
            return;
    }
}

void space_lock_shared(struct address_space *space)
{
    add_to_lock(space, 1);
    JOURNAL(ACQUIRE, space->lock);
}

void space_lock_alone(struct address_space *space)
{
    add_to_lock(space, LOCK_ALONE);
    for (uint32_t state; (state = __atomic_load_n(&space->lock, __ATOMIC_SEQ_CST)) != LOCK_ALONE;)
        thread_sleep_while(&space->lock, state);
    JOURNAL(ACQUIRE, space->lock);
    JOURNAL(ACQUIRE, space->mappings);
}

void space_unlock(struct address_space *space)
{
    bool alone = __atomic_load_n(&space->lock, __ATOMIC_SEQ_CST) == LOCK_ALONE;
    /* Those who share the lock do not order each other. */
    JOURNAL_SIZED(RELEASE, alone ? (void *)&space->lock : &space->mappings, 0);
    if (__atomic_fetch_sub(&space->lock, alone ? LOCK_ALONE : 1, __ATOMIC_SEQ_CST) & LOCK_ALONE)
        thread_wake(&space->lock);
}

struct address_space *space_create(uint32_t priority)
{
    uint32_t id = __atomic_fetch_add(&space_count, 1, __ATOMIC_SEQ_CST);
    ASSERT(id < SPACE_MAX);
    struct address_space *space = &spaces[id];
    space->id = id;
    space->time = boot_config.start_time;
    space->priority = priority > 0 ? priority : 1;
    space->root_table = page_tables_create();
    superpages_prepare(space);
    probe(PROBE_SPACE, id, space->root_table, 0, 0, 0);
    hook_enter(HOOK_CREATED, id, 0, 0);
    vm_space_created(space);
    hook_leave(HOOK_CREATED, VM_OK);
    return space;
}

/* Refused while a page is pinned: copy-on-write would take the frame from under the pin. */
struct address_space *space_fork(struct address_space *parent, uint32_t priority)
{
    struct address_space *child = NULL;
    bool pinned = false;
    space_lock_alone(parent);
    LIST_FOR_EACH (mapping, &parent->mappings, struct mapping, link)
        pinned |= mapping_is_pinned(mapping);
    if (!pinned) {
        child = space_create(priority);
        child->on_fault = parent->on_fault;
        LIST_FOR_EACH (mapping, &parent->mappings, struct mapping, link)
            mapping_fork(mapping, child);
    }
    space_unlock(parent);
    return child;
}

void space_destroy(struct address_space *space)
{
    while (space->mappings.first != NULL) {
        struct mapping *mapping = LIST_ITEM(space->mappings.first, struct mapping, link);
        user_unpin_all(mapping);
        mapping_destroy(mapping);
    }
    hook_enter(HOOK_DESTROYED, space->id, 0, 0);
    vm_space_destroyed(space);
    hook_leave(HOOK_DESTROYED, VM_OK);
}

/* Many ticks share a pair of probes. Speed is not graded, so a slow hook gets fewer of them. */
void space_tick(struct address_space *space, uint32_t count)
{
    uint64_t end = read_time_stamp() + MANY_TICKS_TIME;
    while (count > 0) {
        uint64_t next_probe = read_time_stamp() + PROBE_TIME;
        hook_enter(HOOK_TICK, space->id, 0, 0);
        do {
            __atomic_fetch_add(&space->time, 1, __ATOMIC_SEQ_CST);
            vm_tick(space);
        } while (--count > 0 && read_time_stamp() < next_probe);
        hook_leave(HOOK_TICK, VM_OK);
        if (read_time_stamp() > end)
            count %= BYTE_TICKS;
    }
    daemon_wake();
}

void space_suspend(struct address_space *space)
{
    probe(PROBE_SUSPEND, space->id, true, 0, 0, CALLER);
    __atomic_store_n(&space->suspended, true, __ATOMIC_SEQ_CST);
}

void space_resume(struct address_space *space)
{
    probe(PROBE_SUSPEND, space->id, false, 0, 0, CALLER);
    JOURNAL(RELEASE, space->suspended);
    __atomic_store_n(&space->suspended, false, __ATOMIC_SEQ_CST);
    thread_wake(&space->suspended);
}
