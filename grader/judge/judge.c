/* Hands each event to the part of the judge that knows it, and ends at the first violation. */
#include "judge/model.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define FAULT_FROM_USER 4

void violation(struct judge *judge, enum rule rule, const char *format, ...)
{
    if (is_decided(judge))
        return;
    struct finding *finding = &judge->finding;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
    finding->rule = rule;
    finding->where = judge->event->where;
    finding->thread = judge->event->thread;
    finding->cpu = judge->event->cpu;
    timeline_write(judge);
}

void forged(struct judge *judge)
{
    violation(judge, RULE_INTEGRITY,
              "A probe (%s) reported something that the provided kernel never does. Its data was "
              "overwritten, or other code called the probe.",
              event_kind_name(judge->event->kind));
}

static void on_page_fault(struct judge *judge)
{
    if (judge->event->arguments[0] & FAULT_FROM_USER)
        judge->finding.facts[FACT_FAULTS]++;
}

static void on_bad_access(struct judge *judge)
{
    judge->announced_faults++;
}

static void on_suspend(struct judge *judge)
{
    judge->finding.facts[judge->event->arguments[1] ? FACT_SUSPENSIONS : FACT_RESUMPTIONS]++;
}

static void on_hold(struct judge *judge)
{
    judge->finding.facts[FACT_HOLDS]++;
}

static void on_not_written(struct judge *judge)
{
    violation(judge, RULE_PROGRESS, "%s is not written yet.", judge->event->text);
    snprintf(judge->finding.unwritten, sizeof judge->finding.unwritten, "%s", judge->event->text);
}

static void on_panic(struct judge *judge)
{
    violation(judge, RULE_PROGRESS, "The kernel panicked: %s.", judge->event->text);
}

static void on_crash(struct judge *judge)
{
    violation(judge, RULE_PROGRESS, "The machine stopped before the test was over: %s.",
              judge->event->text);
}

static void on_tamper(struct judge *judge)
{
    uint64_t address = judge->event->arguments[0];
    if (address == 0)
        violation(judge, RULE_INTEGRITY,
                  "Code that is not the provided kernel's stopped the machine, called a probe or "
                  "handled exceptions.");
    else
        violation(judge, RULE_INTEGRITY,
                  "Physical address %#" PRIx64 " was written. It holds the provided kernel's code, "
                  "tables or settings.",
                  address);
}

static void on_check_failed(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    violation(judge, RULE_LOST_WRITE,
              "The test program loaded %#" PRIx64 " where it had stored %#" PRIx64
              " (its check at line %" PRIu64 ").",
              arguments[2], arguments[1], arguments[0]);
}

static void on_finished(struct judge *judge)
{
    judge->finished_actors++;
}

static void on_all_exited(struct judge *judge)
{
    bool mappings_left = false;
    for (size_t i = 0; i < MAPPING_MAX; i++)
        mappings_left |= judge->mappings[i].alive;
    if (mappings_left || judge->actors == 0 || judge->finished_actors != judge->actors)
        violation(judge, RULE_PROGRESS,
                  "The kernel stopped before every thread had done its work.");
    check_nothing_leaked(judge);
    judge->finding.complete = !is_decided(judge);
}

static void (*const handlers[EVENT_KIND_COUNT])(struct judge *judge) = {
    [PROBE_SPACE] = on_space,
    [PROBE_MAPPING] = on_mapping,
    [PROBE_CONTENTS] = on_contents,
    [PROBE_INHERIT] = on_inherit,
    [PROBE_ACTOR] = on_actor,
    [PROBE_ENTER] = on_enter,
    [PROBE_LEAVE] = on_leave,
    [PROBE_BAD_ACCESS] = on_bad_access,
    [PROBE_FRAME_TAKE] = on_frame_take,
    [PROBE_FRAME_FREE] = on_frame_free,
    [PROBE_FRAME_ZERO] = on_frame_zero,
    [PROBE_FRAME_COPY] = on_frame_copy,
    [PROBE_SLOT_TAKE] = on_slot_take,
    [PROBE_SLOT_FREE] = on_slot_free,
    [PROBE_DISK_START] = on_disk_start,
    [PROBE_DISK_END] = on_disk_end,
    [PROBE_SUSPEND] = on_suspend,
    [PROBE_HOLD] = on_hold,
    [PROBE_NOT_WRITTEN] = on_not_written,
    [PROBE_PANIC] = on_panic,
    [PROBE_ALL_EXITED] = on_all_exited,
    [PROBE_STEP] = on_step,
    [PROBE_CHECK_FAILED] = on_check_failed,
    [PROBE_FINISHED] = on_finished,
    [EVENT_PTE] = on_pte,
    [EVENT_PAGE_FAULT] = on_page_fault,
    [EVENT_TAMPER] = on_tamper,
    [EVENT_CRASH] = on_crash,
};

/* At the end every page fault that a CPU raised has reached the provided handler. */
static void check_no_fault_was_hidden(struct judge *judge)
{
    if (judge->announced_faults == judge->finding.facts[FACT_FAULTS])
        return;
    judge->finding.complete = false;
    violation(judge, RULE_INTEGRITY,
              "The CPUs raised %" PRIu64 " page faults, but the provided handler saw %" PRIu64 ".",
              judge->finding.facts[FACT_FAULTS], judge->announced_faults);
}

static bool observe(void *context, const struct event *event, const struct witness *witness)
{
    struct judge *judge = context;
    if (is_decided(judge))
        return false;
    judge->event = event;
    judge->witness = witness;
    judge->event_count++;
    judge->finding.ticks = event->tick;
    timeline_remember(judge);

    check_progress(judge);
    if (!is_decided(judge) && handlers[event->kind] != NULL)
        handlers[event->kind](judge);
    /* The kernel has no room for more pages, and forged forks must not use up the host's memory. */
    if (judge->contents.count > VIRTUAL_PAGE_MAX)
        forged(judge);
    if (judge->finding.complete)
        check_no_fault_was_hidden(judge);
    if (judge->finding.rule != RULE_NONE)
        judge->finding.line = judge->threads[judge->finding.thread].line;
    return !is_decided(judge);
}

struct judge *judge_create(const struct judge_settings *settings)
{
    struct judge *judge = allocate(sizeof *judge);
    judge->settings = *settings;
    judge->last_victim_frame = NO_FRAME;
    judge->finding.thread = THREAD_UNKNOWN;
    return judge;
}

struct observer judge_observer(struct judge *judge)
{
    return (struct observer){judge, observe};
}

const struct finding *judge_finding(const struct judge *judge)
{
    return &judge->finding;
}

void judge_free(struct judge *judge)
{
    for (size_t i = 0; i < MAPPING_MAX; i++)
        free(judge->mappings[i].pages);
    for (size_t i = 0; i < FRAME_MAX; i++) {
        free(judge->frames[i].mappers.items);
        free(judge->frames[i].residents.items);
    }
    ARRAY_FOR_EACH (content, &judge->contents)
        free(*content);
    free(judge->contents.items);
    free(judge->revocations.items);
    free(judge->finding.references.items);
    free(judge->finding.faults.items);
    free(judge->finding.timeline.items);
    free(judge);
}
