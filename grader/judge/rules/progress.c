/* The kernel gets on with the test: no hang, no crash, no stub and no wrong result. */
#include "judge/rule.h"

/* ASSIGNMENT.md states these, under "Limits". */
#define HOOK_OPERATIONS 2000
#define OPERATIONS_PER_PAGE 40

#define FAULTS_IN_A_ROW 100

static void reject_stuck(const struct model *model, const struct thread_model *thread,
                         const char *measure, struct breach *breach)
{
    reject_hook(breach, thread->entry.arguments[0],
                "on CPU %u has not returned after %s, which is its limit. It is in a deadlock, an "
                "endless loop or an endless wait, or it is far too slow.",
                thread->cpu, measure);
    breach->is_stuck = true;
    breach->culprit = (struct culprit){0, (uint32_t)(thread - model->threads), thread->cpu};
}

static void reject_slow(const struct model *model, const struct standstill *standstill,
                        struct breach *breach)
{
    OWNED char *limit = format_string("%.1f million instructions", (double)standstill->limit / 1e6);
    reject_stuck(model, standstill->oldest, limit, breach);
}

static void check_time(const struct model *model, struct breach *breach)
{
    const struct standstill *standstill = &model->standstill;
    const struct thread_model *thread = model->thread;
    uint64_t slowness = model->settings.slowness > 0 ? model->settings.slowness : 1;
    if (thread->in_hook &&
        thread->operations > HOOK_OPERATIONS + OPERATIONS_PER_PAGE * pages_at_stake(model, thread))
        reject_stuck(model, thread, "thousands of operations on pages and frames", breach);
    else if (standstill->oldest != NULL &&
             standstill->ticks > slowness * standstill->limit + standstill->excused)
        reject_slow(model, standstill, breach);
    else if (standstill->oldest == NULL &&
             standstill->ticks > slowness * HOOK_TICKS + standstill->excused)
        breach->is_stuck = reject(
            breach,
            "No thread has got anywhere for 3 million instructions, though no hook is running. "
            "Is a process left suspended, or a CPU stuck in tlb_interrupt?");
    else if (model->event->tick / slowness > model->settings.tick_budget ||
             model->event_count > model->settings.event_budget)
        breach->is_over_budget =
            reject(breach,
                   "The test used up its budget after %" PRIu64 " instructions and %" PRIu64
                   " page faults. Do threads keep taking frames from each other before using them?",
                   model->event->tick, model->outcome.facts[FACT_FAULTS]);
}

static bool has_work_left(const struct model *model)
{
    for (size_t i = 0; i < MAPPING_MAX; i++)
        if (model->mappings[i].alive)
            return true;
    return model->actors == 0 || model->finished_actors != model->actors;
}

static void check_event(const struct model *model, struct breach *breach)
{
    const struct event *event = model->event;
    if (event->kind == PROBE_NOT_WRITTEN)
        breach->is_unwritten = reject(breach, "%s is not written yet.", event->text);
    else if (event->kind == PROBE_PANIC)
        reject(breach, "The kernel panicked: %s.", event->text);
    else if (event->kind == EVENT_CRASH)
        reject(breach, "The machine stopped before the test was over: %s.", event->text);
    else if (event->kind == PROBE_ALL_EXITED && has_work_left(model))
        reject(breach, "The kernel stopped before every thread had done its work.");
}

void rule_progress(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct thread_model *thread = model->thread;
    const uint64_t *arguments = model->event->arguments;
    if (at->kind == MOMENT_TIME)
        check_time(model, breach);
    else if (at->kind == MOMENT_EVENT)
        check_event(model, breach);
    else if (at->kind == MOMENT_HOOK_RESULT && undue_error(model) != VM_OK)
        reject_undue_error(model, breach);
    else if (at->kind == MOMENT_STEP_ENDS && arguments[0] != thread->expected &&
             !(model->settings.justifies_errors && thread->expected == VM_OK))
        reject(breach, "A step ended with %s where %s was due.", result_name(arguments[0]),
               result_name(thread->expected));
    else if (at->kind == MOMENT_HOOK_BEGINS && is_in(thread, HOOK_FAULT) &&
             thread->faults_in_a_row > FAULTS_IN_A_ROW)
        reject_hook(breach, HOOK_FAULT,
                    "returned VM_OK %d times in a row, but the %s page %s still faults. The "
                    "PTE must be present%s when it returns.",
                    FAULTS_IN_A_ROW, arguments[3] ? "store to" : "load from",
                    name_of(thread->first).text, arguments[3] ? " and writable" : "");
}
