#include "kernel/race.h"

#include "abi/random.h"
#include "abi/syscall.h"
#include "arch/cpu.h"
#include "arch/x86.h"
#include "kernel/config.h"
#include "kernel/probe.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"
#include "kernel/turn.h"

/* Long enough for a fault with two transfers. A rival that needs the held thread waits it out. */
#define RIVAL_TICKS 40000
#define ACCESS_TICKS 30000
#define FLUSH_TICKS 2000
#define ANSWER_TICKS 500 /* enough for another CPU to take an interrupt and answer it */
#define REPORTED_TICKS 100000

static bool flush_is_slow[CPU_MAX];

/* Drawn from the seed and the time, so there is no generator state to share or to lock. */
static uint32_t draw(uint32_t bound)
{
    uint64_t state = boot_config.race.seed ^ read_time_stamp() << 8 ^ cpu_id();
    return random_below(&state, bound);
}

/* Holds are the test's time, not the hooks'. A probe for each one would slow the grading. */
void race_report_delay(uint64_t ticks)
{
    static uint64_t unreported;
    if (__atomic_add_fetch(&unreported, ticks, __ATOMIC_SEQ_CST) >= REPORTED_TICKS)
        probe(PROBE_DELAYED, __atomic_exchange_n(&unreported, 0, __ATOMIC_SEQ_CST), 0, 0, 0, 0);
}

static void hold_for(uint64_t ticks)
{
    race_report_delay(ticks);
    for (uint64_t end = read_time_stamp() + ticks; read_time_stamp() < end;)
        cpu_relax();
}

static void hold_for_rival(unsigned rival)
{
    uint64_t end = read_time_stamp() + RIVAL_TICKS;
    turn_give(rival);
    while (!turn_is_ready() && read_time_stamp() < end)
        cpu_relax();
}

void race_point(enum race_point kind, uintptr_t caller)
{
    struct thread *self = thread_current();
    if (self->is_scheduled) {
        schedule_point(kind, caller);
    } else if (self->race_countdown > 0) {
        self->passed_race_point = true;
        if (--self->race_countdown == 0) {
            probe(PROBE_HOLD, kind, RIVAL_TICKS, self->rival, 0, caller);
            hold_for_rival(self->rival);
        }
    } else if (boot_config.race.hold_percent > 0 && draw(100) < boot_config.race.hold_percent) {
        uint32_t ticks = 1 + draw(boot_config.race.hold_ticks);
        probe(PROBE_HOLD, kind, ticks, TURN_NOBODY, 0, caller);
        hold_for(ticks);
    }
}

/* Ever more rarely, so that an access in a busy loop does not drag the run out. */
void race_at_access(uintptr_t where)
{
    static uint32_t arrivals;
    struct thread *self = thread_current();
    /* A handler must not use up the race of the thread that it has interrupted. */
    if (self->race_countdown > 0 && interrupts_enabled()) {
        self->race_countdown = draw(2) ? 1 : self->race_countdown;
        race_point(RACE_ACCESS, where);
    } else if (draw(8 + arrivals++ / 4) < 4) {
        uint32_t ticks = 1 + draw(ACCESS_TICKS);
        probe(PROBE_HOLD, RACE_ACCESS, ticks, TURN_NOBODY, 0, where);
        hold_for(ticks);
    }
}

void race_arm(unsigned rival, unsigned point)
{
    thread_current()->rival = rival;
    thread_current()->race_countdown = point;
    thread_current()->passed_race_point = false;
}

void race_end(void)
{
    struct thread *self = thread_current();
    /* A kernel with few race points has been raced at all of them, which is as good as it gets. */
    if (self->race_countdown > 0 && self->passed_race_point)
        probe(PROBE_HOLD, RACE_AFTER_LAST, 0, self->rival, 0, 0);
    if (self->race_countdown > 0)
        turn_give(self->rival);
    self->race_countdown = 0;
}

/* CPUs answer at different speeds, so that waiting for only the first answer shows. */
void race_delay_answer(void)
{
    uint32_t ticks = boot_config.race.answer_ticks;
    if (ticks > 0)
        hold_for(ticks / 2 + draw(ticks));
    flush_is_slow[cpu_id()] = ticks > 0;
}

/* So is the first flush of an answer, so that answering before flushing shows. */
void race_delay_flush(void)
{
    if (!flush_is_slow[cpu_id()])
        return;
    flush_is_slow[cpu_id()] = false;
    hold_for(FLUSH_TICKS);
}

/* An answer may come before the sender's next instruction. */
void race_delay_sender(void)
{
    if (boot_config.race.hold_percent > 0)
        hold_for(draw(boot_config.race.hold_ticks));
    else if (thread_current()->is_scheduled && boot_config.race.answer_ticks == 0)
        hold_for(ANSWER_TICKS);
}

uint32_t race_disk_delay(void)
{
    return draw(boot_config.race.disk_ticks);
}
