#include "kernel/schedule.h"

#include "abi/step.h"
#include "abi/syscall.h"
#include "arch/cpu.h"
#include "arch/trap.h"
#include "arch/x86.h"
#include "kernel/config.h"
#include "kernel/probe.h"
#include "kernel/race.h"
#include "kernel/thread.h"
#include "kernel/turn.h"

/* A thread that passes no point for this long, or does not end, is spinning for one that is held.
 */
#define SILENCE_TICKS 20000
#define PATIENCE_TICKS 200000

static struct decision {
    unsigned thread, next;
    uint32_t point;
} decisions[DECISIONS_MAX];
static unsigned decision_count;

static uint32_t racers; /* a bit for each thread */
static volatile int32_t places[THREAD_MAX];
static volatile uint32_t points_passed[THREAD_MAX];
static int32_t front, back; /* the higher a place, the further ahead */

static unsigned own_number(void)
{
    return (unsigned)(thread_current() - threads);
}

void schedule_line_up(uint32_t actors, unsigned count)
{
    uint32_t all = boot_config.clean_low > 0 ? 1U << DAEMON_THREAD : 0;
    points_passed[DAEMON_THREAD] = decision_count = 0;
    places[DAEMON_THREAD] = front = back = 0;
    threads[DAEMON_THREAD].is_scheduled = true;
    for (unsigned i = 0; i < count && i < RACERS_MAX; i++) {
        unsigned thread = FIRST_ACTOR_THREAD + (actors >> 4 * i & 15) % ACTOR_MAX;
        places[thread] = --back;
        all |= 1U << thread;
    }
    __atomic_store_n(&racers, all, __ATOMIC_SEQ_CST);
    for (unsigned i = 1; i < count && i < RACERS_MAX; i++)
        turn_give(actors >> 4 * i & 15);
}

void schedule_decide(unsigned thread, uint32_t point, unsigned next)
{
    if (decision_count < DECISIONS_MAX && thread < THREAD_MAX && next < THREAD_MAX)
        decisions[decision_count++] = (struct decision){thread, next, point};
}

/* A transfer is part of its thread's turn, so it ends early unless a decision makes it late. */
static bool wants_to_run(const struct thread *thread)
{
    const volatile uint32_t *word = thread->sleeps_on;
    return thread->is_transferring || word == NULL || *word != thread->sleeps_while;
}

static unsigned first_in_line(unsigned self)
{
    unsigned first = self;
    for (uint32_t left = __atomic_load_n(&racers, __ATOMIC_SEQ_CST); left != 0; left &= left - 1) {
        unsigned other = (unsigned)__builtin_ctz(left);
        if (places[other] > places[first] && wants_to_run(&threads[other]))
            first = other;
    }
    return first;
}

static void wait_for(unsigned self, unsigned first)
{
    uint64_t start = read_time_stamp();
    uint64_t heard = start;
    for (uint32_t seen = points_passed[first]; first_in_line(self) == first;) {
        uint64_t now = read_time_stamp();
        heard = seen != points_passed[first] ? now : heard;
        seen = points_passed[first];
        if (now > heard + SILENCE_TICKS || now > start + PATIENCE_TICKS)
            places[first] = __atomic_sub_fetch(&back, 1, __ATOMIC_SEQ_CST);
        else if (interrupts_enabled())
            thread_yield();
        else
            cpu_relax();
    }
    race_report_delay(read_time_stamp() - start);
}

static void pass_point(enum race_point kind, uintptr_t caller)
{
    unsigned self = own_number();
    uint32_t point = points_passed[self];
    for (unsigned i = 0; i < decision_count; i++) {
        if (decisions[i].thread != self || decisions[i].point != point)
            continue;
        probe(PROBE_HOLD, kind, 0, TURN_NOBODY, 0, caller);
        places[decisions[i].next] = __atomic_add_fetch(&front, 1, __ATOMIC_SEQ_CST);
    }
    for (unsigned first; (first = first_in_line(self)) != self;)
        wait_for(self, first);
}

void schedule_join(void)
{
    points_passed[own_number()] = 0;
    thread_current()->is_scheduled = true;
    pass_point(RACE_START, 0);
}

void schedule_leave(void)
{
    thread_current()->is_scheduled = false;
    __atomic_fetch_and(&racers, ~(1U << own_number()), __ATOMIC_SEQ_CST);
}

void schedule_point(enum race_point kind, uintptr_t caller)
{
    struct thread *self = thread_current();
    if (!self->is_scheduled || (caller != 0 && !is_student_code(caller)))
        return;
    /* A handler runs on the stack of the thread that it has interrupted, and is no part of it. */
    if (!interrupts_enabled() && !(self->spinlocks_held > 0 && self->interrupts_were_enabled))
        return;
    points_passed[own_number()]++;
    pass_point(kind, caller);
}
