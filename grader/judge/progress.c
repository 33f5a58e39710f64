/*
 * Whether the kernel is stuck. A hook's limit is on its own instructions, but it also waits: for
 * other hooks, for its CPU, and for the test. So the hooks that are under way pool their limits,
 * and are stuck only if all of that is used up and none has returned.
 */
#include "judge/model.h"

#include <inttypes.h>

/* ASSIGNMENT.md states these four, under "Limits". */
#define HOOK_TICKS 3000000
#define TICKS_PER_PAGE 30000
#define HOOK_OPERATIONS 2000
#define OPERATIONS_PER_PAGE 40

/* For timer interrupts, and for delays that the kernel has not reported yet. */
#define OVERHEAD_TICKS 250000

/* An endless loop that is held in every turn must end too. */
#define EXCUSED_TICKS_MAX (10 * (uint64_t)HOOK_TICKS)

static uint64_t pages_at_stake(const struct judge *judge, const struct thread_model *thread)
{
    return (uint64_t)thread->count + judge->settings.frames;
}

/* A read() may be waiting for the test to let the disk go on. */
static bool is_at_work(const struct thread_model *thread)
{
    return thread->in_hook && !(thread->transfer.active && thread->transfer.target != NULL);
}

static bool runs_program(const struct thread_model *thread)
{
    enum step_code code = (enum step_code)thread->step.code;
    return thread->is_actor && !thread->in_hook &&
           !(thread->in_step &&
             (code == STEP_WAIT || code == STEP_DAEMON_WAIT || code == STEP_EXIT));
}

/* A hook that shares its CPU with n running programs gets one part in n + 1 of the time. */
static uint64_t slowdown(const struct judge *judge)
{
    uint64_t programs[CPU_MAX] = {0};
    uint64_t most = 0;
    for (size_t i = 0; i < THREAD_MAX; i++)
        programs[judge->threads[i].cpu] += runs_program(&judge->threads[i]);
    for (size_t i = 0; i < THREAD_MAX; i++)
        if (is_at_work(&judge->threads[i]) && programs[judge->threads[i].cpu] > most)
            most = programs[judge->threads[i].cpu];
    return most + 1;
}

static uint64_t delay_in(struct judge *judge)
{
    const struct event *event = judge->event;
    if (event->kind == PROBE_DELAYED)
        return event->arguments[0];
    if (event->kind == PROBE_HOLD && event->arguments[2] != TURN_NOBODY)
        return event->arguments[1];
    return event->kind == PROBE_DISK_END ? event->tick - current_thread(judge)->transfer.start : 0;
}

static bool is_operation(const struct event *event)
{
    return event->kind == EVENT_PTE ||
           (event->kind >= PROBE_FRAME_TAKE && event->kind <= PROBE_DISK_START);
}

static void report_stuck(struct judge *judge, const struct thread_model *thread,
                         const char *measure)
{
    violation(judge, RULE_PROGRESS,
              "%s on CPU %u has not returned after %s. It is in a deadlock, an endless loop or an "
              "endless wait.",
              hook_name(thread->entry.arguments[0]), thread->cpu, measure);
    judge->finding.thread = (uint32_t)(thread - judge->threads);
    judge->finding.cpu = thread->cpu;
    judge->finding.where = 0;
}

static void check_standstill(struct judge *judge)
{
    const struct event *event = judge->event;
    struct standstill *standstill = &judge->standstill;
    const struct thread_model *oldest = NULL;
    uint64_t limit = 0;
    for (const struct thread_model *thread = judge->threads; thread < judge->threads + THREAD_MAX;
         thread++) {
        if (!is_at_work(thread))
            continue;
        limit += HOOK_TICKS + OVERHEAD_TICKS + TICKS_PER_PAGE * pages_at_stake(judge, thread);
        if (oldest == NULL || thread->entered_at < oldest->entered_at)
            oldest = thread;
    }
    if (limit < standstill->limit) /* a hook has returned, or waits for the test */
        standstill->ticks = standstill->excused = 0;
    standstill->limit = limit;
    uint64_t delay = delay_in(judge);
    uint64_t excusable = EXCUSED_TICKS_MAX - standstill->excused;
    standstill->excused += delay < excusable ? delay : excusable;
    standstill->ticks += (event->tick - standstill->until) / slowdown(judge);
    standstill->until = event->tick;

    bool is_a_start =
        event->kind == PROBE_STEP || event->kind == PROBE_ENTER || event->kind == PROBE_DISK_END;
    if (oldest != NULL && standstill->ticks > limit + standstill->excused)
        report_stuck(judge, oldest, "3 million instructions");
    else if (oldest == NULL && is_a_start)
        standstill->ticks = standstill->excused = 0;
    else if (oldest == NULL && standstill->ticks > HOOK_TICKS + standstill->excused)
        violation(
            judge, RULE_PROGRESS,
            "No thread has got anywhere for 3 million instructions, though no hook is running. "
            "Is a process left suspended, or a CPU stuck in tlb_interrupt?");
}

void check_progress(struct judge *judge)
{
    uint64_t now = judge->event->tick;
    struct thread_model *thread = current_thread(judge);
    if (thread->in_hook && is_operation(judge->event) &&
        ++thread->operations >
            HOOK_OPERATIONS + OPERATIONS_PER_PAGE * pages_at_stake(judge, thread))
        report_stuck(judge, thread, "thousands of operations on pages and frames");
    else
        check_standstill(judge);
    if (now > judge->settings.tick_budget || judge->event_count > judge->settings.event_budget)
        violation(judge, RULE_PROGRESS,
                  "The test used up its budget after %" PRIu64 " instructions and %" PRIu64
                  " page faults. Do threads keep taking frames from each other before using them?",
                  now, judge->finding.facts[FACT_FAULTS]);
}
