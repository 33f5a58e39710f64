/*
 * How long the kernel has stood still. A hook's limit is on its own instructions, but it also
 * waits: for other hooks, for its CPU, and for the test. So the hooks that are under way pool their
 * limits, and are stuck only if all of that is used up and none has returned.
 */
#include "judge/model/updates.h"

#define TICKS_PER_PAGE 30000 /* ASSIGNMENT.md states it, under "Limits" */

/* For timer interrupts, and for delays that the kernel has not reported yet. */
#define OVERHEAD_TICKS 250000

/* An endless loop that is held in every turn must end too. */
#define EXCUSED_TICKS_MAX (10 * (uint64_t)HOOK_TICKS)

/* A read() may be waiting for the test to let the disk go on. */
static bool is_at_work(const struct thread_model *thread)
{
    return thread->in_hook && !(thread->transfer.active && thread->transfer.target != NULL);
}

static bool runs_program(const struct thread_model *thread)
{
    enum step_code code = (enum step_code)thread->step.code;
    return thread->is_actor && !thread->in_hook &&
           !(thread->in_step && (code == STEP_WAIT || code == STEP_DAEMON_WAIT ||
                                 code == STEP_EXIT || code == STEP_JOIN));
}

/* A hook that shares its CPU with n running programs gets one part in n + 1 of the time. */
static uint64_t slowdown(const struct model *model)
{
    uint64_t programs[CPU_MAX] = {0};
    uint64_t most = 0;
    for (size_t i = 0; i < THREAD_MAX; i++)
        programs[model->threads[i].cpu] += runs_program(&model->threads[i]);
    for (size_t i = 0; i < THREAD_MAX; i++)
        if (is_at_work(&model->threads[i]) && programs[model->threads[i].cpu] > most)
            most = programs[model->threads[i].cpu];
    return most + 1;
}

static uint64_t delay_in(struct model *model)
{
    const struct event *event = model->event;
    if (event->kind == PROBE_DELAYED)
        return event->arguments[0];
    if (event->kind == PROBE_HOLD && event->arguments[2] != TURN_NOBODY)
        return event->arguments[1];
    return event->kind == PROBE_DISK_END ? event->tick - model->thread->transfer.start : 0;
}

static bool is_operation(const struct event *event)
{
    return event->kind == EVENT_PTE ||
           (event->kind >= PROBE_FRAME_TAKE && event->kind <= PROBE_DISK_START);
}

void clock_advance(struct model *model)
{
    const struct event *event = model->event;
    struct standstill *standstill = &model->standstill;
    const struct thread_model *oldest = NULL;
    uint64_t limit = 0;
    for (const struct thread_model *thread = model->threads; thread < model->threads + THREAD_MAX;
         thread++) {
        if (!is_at_work(thread))
            continue;
        limit += HOOK_TICKS + OVERHEAD_TICKS + TICKS_PER_PAGE * pages_at_stake(model, thread);
        if (oldest == NULL || thread->entered_at < oldest->entered_at)
            oldest = thread;
    }
    if (limit < standstill->limit) /* a hook has returned, or waits for the test */
        standstill->ticks = standstill->excused = 0;
    standstill->limit = limit;
    uint64_t delay = delay_in(model);
    uint64_t excusable = EXCUSED_TICKS_MAX - standstill->excused;
    standstill->excused += delay < excusable ? delay : excusable;
    standstill->ticks += (event->tick - standstill->until) / slowdown(model);
    standstill->until = event->tick;

    bool is_a_start =
        event->kind == PROBE_STEP || event->kind == PROBE_ENTER || event->kind == PROBE_DISK_END;
    if (oldest == NULL && is_a_start)
        standstill->ticks = standstill->excused = 0;
    standstill->oldest = oldest;
    model->thread->operations += model->thread->in_hook && is_operation(event);
}
