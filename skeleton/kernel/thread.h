/* Kernel threads and the round-robin scheduler. The timer preempts the kernel as well as ring 3. */
#pragma once

#include "arch/trap.h"
#include "kernel/lock.h"
#include "mm/types.h"

#define TAKEN_SLOTS 31 /* a lock's slot is its address modulo this */

struct address_space;

/* What context_switch leaves on the stack of a thread that is not running. */
struct context {
    uint64_t r15, r14, r13, r12, rbx, rbp, rip;
};

struct thread {
    bool alive;
    bool interrupts_were_enabled; /* before it took its first spinlock */
    unsigned cpu;                 /* for life */
    struct context *context;
    struct address_space *space;        /* NULL: it runs in whichever is loaded */
    const volatile uint32_t *sleeps_on; /* it can run once this word differs from `sleeps_while` */
    uint32_t sleeps_while;
    unsigned spinlocks_held;
    uint64_t wake_time;
    void (*start)(void);
    struct trap_frame user_start;   /* where an actor enters ring 3 */
    uint32_t turns;                 /* kernel/turn.c */
    unsigned rival, race_countdown; /* kernel/race.c */
    bool passed_race_point, is_in_race;
    bool is_scheduled, is_transferring; /* kernel/schedule.c */

    /* For the report of a deadlock: see gdb/explain.gdb. */
    struct lock_use {
        const void *lock;
        uintptr_t where;
    } awaited_lock, awaited_condition, taken[TAKEN_SLOTS];
};

extern struct thread threads[THREAD_MAX];

/* The stacks lie in the order of `threads`, so the stack pointer tells whose turn it is. */
static inline struct thread *thread_current(void)
{
    uintptr_t stack = (uintptr_t)__builtin_frame_address(0);
    return &threads[(stack - KERNEL_BASE - PHYSICAL_STACKS) / STACK_SIZE];
}

static inline struct thread *actor_thread(unsigned actor)
{
    return &threads[FIRST_ACTOR_THREAD + actor];
}

void thread_start(struct thread *thread, unsigned cpu, void (*start)(void));
_Noreturn void thread_exit(void);

/* Sleeps until the word holds another value. Whoever changes it then calls thread_wake. */
void thread_sleep_while(const volatile uint32_t *word, uint32_t value);
void thread_wake(const volatile uint32_t *word);

/* Sleeps for at least this many emulated instructions. */
void thread_sleep_for(uint64_t ticks);

/* Turns the boot code of this CPU into its idle thread. */
_Noreturn void thread_idle(void);
