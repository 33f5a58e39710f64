#include "kernel/lock.h"

#include "arch/cpu.h"
#include "arch/trap.h"
#include "arch/x86.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/race.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"

#define CANNOT_SLEEP "it may sleep, but a spinlock is held or this is an interrupt handler"

static void note_taken(struct thread *self, const void *lock, uintptr_t caller)
{
    self->awaited_lock.lock = NULL;
    self->taken[(uintptr_t)lock % TAKEN_SLOTS] = (struct lock_use){lock, caller};
}

void spinlock_acquire(struct spinlock *lock)
{
    struct thread *self = thread_current();
    bool enabled = interrupts_enabled();
    schedule_point(RACE_LOCK, CALLER);
    interrupts_disable();
    REQUIRE(lock->holder != self, "this thread already holds the spinlock");
    if (self->spinlocks_held++ == 0)
        self->interrupts_were_enabled = enabled;
    uint32_t ticket = __atomic_fetch_add(&lock->next_ticket, 1, __ATOMIC_SEQ_CST);
    while (__atomic_load_n(&lock->now_serving, __ATOMIC_ACQUIRE) != ticket) {
        self->awaited_lock = (struct lock_use){lock, CALLER};
        cpu_relax();
    }
    lock->holder = self;
    note_taken(self, lock, CALLER);
    /* The kernel's own locks would order the hooks only by chance, and so hide their races. */
    if (boot_config.checked && is_student_code(CALLER)) {
        JOURNAL(LOCK, *lock);
        JOURNAL(ACQUIRE, shootdown_handlers[self->cpu]);
    }
}

void spinlock_release(struct spinlock *lock)
{
    struct thread *self = thread_current();
    REQUIRE(lock->holder == self, "this thread does not hold the spinlock");
    if (boot_config.checked && is_student_code(CALLER)) {
        JOURNAL(RELEASE, shootdown_handlers[self->cpu]);
        JOURNAL(UNLOCK, *lock);
    }
    lock->holder = NULL;
    __atomic_fetch_add(&lock->now_serving, 1, __ATOMIC_SEQ_CST);
    if (--self->spinlocks_held == 0 && self->interrupts_were_enabled)
        interrupts_enable();
    schedule_point(RACE_UNLOCKED, CALLER);
}

bool mutex_is_mine(const struct mutex *mutex)
{
    return mutex->holder == thread_current();
}

static void mutex_take(struct mutex *mutex, uintptr_t caller)
{
    struct thread *self = thread_current();
    self->awaited_lock = (struct lock_use){mutex, caller};
    uint32_t ticket = __atomic_fetch_add(&mutex->next_ticket, 1, __ATOMIC_SEQ_CST);
    for (uint32_t serving;
         (serving = __atomic_load_n(&mutex->now_serving, __ATOMIC_SEQ_CST)) != ticket;)
        thread_sleep_while(&mutex->now_serving, serving);
    mutex->holder = self;
    note_taken(self, mutex, caller);
}

void mutex_acquire(struct mutex *mutex)
{
    REQUIRE(interrupts_enabled(), CANNOT_SLEEP);
    REQUIRE(!mutex_is_mine(mutex), "this thread already holds the mutex");
    race_point(RACE_LOCK, CALLER);
    mutex_take(mutex, CALLER);
    JOURNAL(LOCK, *mutex);
}

bool mutex_try_acquire(struct mutex *mutex)
{
    schedule_point(RACE_LOCK, CALLER);
    uint32_t serving = __atomic_load_n(&mutex->now_serving, __ATOMIC_SEQ_CST);
    if (!__sync_bool_compare_and_swap(&mutex->next_ticket, serving, serving + 1))
        return false;
    mutex->holder = thread_current();
    note_taken(mutex->holder, mutex, CALLER);
    JOURNAL(TRY_LOCK, *mutex);
    return true;
}

void mutex_release(struct mutex *mutex)
{
    REQUIRE(mutex_is_mine(mutex), "this thread does not hold the mutex");
    JOURNAL(UNLOCK, *mutex);
    mutex->holder = NULL;
    uint32_t serving = __atomic_add_fetch(&mutex->now_serving, 1, __ATOMIC_SEQ_CST);
    if (serving != __atomic_load_n(&mutex->next_ticket, __ATOMIC_SEQ_CST))
        thread_wake(&mutex->now_serving);
    schedule_point(RACE_UNLOCKED, CALLER);
}

void condition_wait(struct condition *condition, struct mutex *mutex)
{
    REQUIRE(interrupts_enabled(), CANNOT_SLEEP);
    REQUIRE(mutex_is_mine(mutex), "this thread does not hold the mutex");
    schedule_point(RACE_WAKE, CALLER);
    uint32_t seen = __atomic_load_n(&condition->broadcasts, __ATOMIC_SEQ_CST);
    mutex_release(mutex);
    thread_current()->awaited_condition = (struct lock_use){condition, CALLER};
    thread_sleep_while(&condition->broadcasts, seen);
    thread_current()->awaited_condition.lock = NULL;
    JOURNAL(ACQUIRE, *condition);
    race_point(RACE_LOCK, CALLER);
    mutex_take(mutex, CALLER);
    JOURNAL(LOCK, *mutex);
}

void condition_broadcast(struct condition *condition)
{
    schedule_point(RACE_WAKE, CALLER);
    JOURNAL(RELEASE, *condition);
    __atomic_fetch_add(&condition->broadcasts, 1, __ATOMIC_SEQ_CST);
    thread_wake(&condition->broadcasts);
}
