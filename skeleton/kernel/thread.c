/*
 * A thread never leaves its CPU, so each CPU schedules alone, with interrupts off and no lock.
 * Whether a sleeper can run is read from the word it sleeps on, so no wake-up can be lost.
 */
#include "kernel/thread.h"

#include "arch/apic.h"
#include "arch/descriptors.h"
#include "arch/x86.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "mm/address_space.h"

void context_switch(struct context **save, struct context *load);

struct thread threads[THREAD_MAX];

/* The threads of each CPU, its idle thread apart, as bits. */
static uint32_t residents[CPU_MAX];

static unsigned thread_number(const struct thread *thread)
{
    return (unsigned)(thread - threads);
}

static uintptr_t stack_top(const struct thread *thread)
{
    return KERNEL_BASE + PHYSICAL_STACKS + (uintptr_t)(thread_number(thread) + 1) * STACK_SIZE;
}

static bool can_run(const struct thread *thread)
{
    if (thread->sleeps_on != NULL)
        return __atomic_load_n(thread->sleeps_on, __ATOMIC_SEQ_CST) != thread->sleeps_while;
    return thread->wake_time <= read_time_stamp();
}

static struct thread *first_runnable(uint32_t candidates)
{
    for (; candidates != 0; candidates &= candidates - 1)
        if (can_run(&threads[__builtin_ctz(candidates)]))
            return &threads[__builtin_ctz(candidates)];
    return NULL;
}

static void schedule(void)
{
    struct thread *self = thread_current();
    uint32_t here = __atomic_load_n(&residents[self->cpu], __ATOMIC_SEQ_CST);
    uint32_t later = here & ~((2U << thread_number(self)) - 1);
    struct thread *next = first_runnable(later);
    if (next == NULL)
        next = first_runnable(here & ~later);
    if (next == NULL)
        next = &threads[self->cpu];
    if (next == self)
        return;
    descriptors_set_kernel_stack(self->cpu, stack_top(next));
    /* A thread with no space leaves the old one loaded, and with it the old TLB entries. */
    if (next->space != NULL)
        space_load(next->space);
    context_switch(&self->context, next->context);
}

void thread_yield(void)
{
    REQUIRE(thread_current()->spinlocks_held == 0, "a spinlock is held");
    bool enabled = interrupts_enabled();
    interrupts_disable();
    schedule();
    if (enabled)
        interrupts_enable();
}

static _Noreturn void run_new_thread(void)
{
    interrupts_enable();
    JOURNAL(ACQUIRE, *thread_current());
    thread_current()->start();
    thread_exit();
}

void thread_start(struct thread *thread, unsigned cpu, void (*start)(void))
{
    ASSERT(thread->start == NULL);
    JOURNAL(RELEASE, *thread);
    thread->start = start;
    thread->cpu = cpu;
    thread->alive = true;
    thread->context = (struct context *)(stack_top(thread) - sizeof(uint64_t)) - 1;
    thread->context->rip = (uintptr_t)run_new_thread;
    __atomic_fetch_or(&residents[cpu], 1U << thread_number(thread), __ATOMIC_SEQ_CST);
    apic_send(cpu, VECTOR_WAKE);
}

void thread_exit(void)
{
    struct thread *self = thread_current();
    interrupts_disable();
    self->alive = false;
    __atomic_fetch_and(&residents[self->cpu], ~(1U << thread_number(self)), __ATOMIC_SEQ_CST);
    schedule();
    panic("a thread ran after its exit");
}

void thread_sleep_while(const volatile uint32_t *word, uint32_t value)
{
    struct thread *self = thread_current();
    self->sleeps_while = value;
    __atomic_store_n(&self->sleeps_on, word, __ATOMIC_SEQ_CST);
    while (!can_run(self))
        thread_yield();
    self->sleeps_on = NULL;
}

/* The sleeper's CPU may be halted; the interrupt makes it look again. */
void thread_wake(const volatile uint32_t *word)
{
    for (unsigned i = CPU_MAX; i < THREAD_MAX; i++)
        if (threads[i].sleeps_on == word && threads[i].cpu != thread_current()->cpu)
            apic_send(threads[i].cpu, VECTOR_WAKE);
}

void thread_sleep_for(uint64_t ticks)
{
    thread_current()->wake_time = read_time_stamp() + ticks;
    thread_yield();
}

void thread_idle(void)
{
    for (;;) {
        if (first_runnable(__atomic_load_n(&residents[thread_current()->cpu], __ATOMIC_SEQ_CST)))
            schedule();
        else
            interrupts_await();
    }
}
