/* Hands each event to the part of the model that knows it. */
#include "abi/random.h"
#include "judge/model/updates.h"

#include <stdlib.h>

#define FAULT_FROM_USER 4
#define IDLE_TICKS 300000

/* The events that are only counted. */
static void count_event(struct model *model, const struct event *event)
{
    uint64_t *facts = model->outcome.facts;
    if (event->kind == EVENT_PAGE_FAULT && event->arguments[0] & FAULT_FROM_USER)
        facts[FACT_FAULTS]++;
    else if (event->kind == PROBE_BAD_ACCESS)
        model->announced_faults++;
    else if (event->kind == PROBE_HOLD)
        facts[FACT_HOLDS]++;
    else if (event->kind == PROBE_FINISHED)
        model->finished_actors++;
}

static void on_suspend(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    uint32_t space = 1U << arguments[0] % SPACE_MAX;
    model->outcome.facts[arguments[1] ? FACT_SUSPENSIONS : FACT_RESUMPTIONS]++;
    model->suspended_spaces = (model->suspended_spaces & ~space) | (arguments[1] ? space : 0);
}

/* JSON keeps 53 bits exactly. */
static void on_result(struct model *model)
{
    struct program_results *results = &model->outcome.results;
    uint64_t state = model->event->arguments[2] + (model->event->arguments[0] << 40);
    results->count++;
    results->sum = (results->sum + random_next(&state)) % ((uint64_t)1 << 53);
}

static void (*const handlers[EVENT_KIND_COUNT])(struct model *model) = {
    [PROBE_SPACE] = on_space,           [PROBE_MAPPING] = on_mapping,
    [PROBE_CONTENTS] = on_contents,     [PROBE_INHERIT] = on_inherit,
    [PROBE_ACTOR] = on_actor,           [PROBE_ENTER] = on_enter,
    [PROBE_LEAVE] = on_leave,           [PROBE_STEP] = on_step,
    [PROBE_FRAME_TAKE] = on_frame_take, [PROBE_FRAME_FREE] = on_frame_free,
    [PROBE_FRAME_ZERO] = on_frame_zero, [PROBE_FRAME_COPY] = on_frame_copy,
    [PROBE_SLOT_TAKE] = on_slot_take,   [PROBE_SLOT_FREE] = on_slot_free,
    [PROBE_DISK_START] = on_disk_start, [PROBE_DISK_END] = on_disk_end,
    [PROBE_ALL_EXITED] = run_ends,      [PROBE_RESULT] = on_result,
    [PROBE_SWITCH] = on_switch,         [PROBE_FLUSH_PAGE] = on_flush_page,
    [PROBE_FLUSH_TAG] = on_flush_tag,   [EVENT_PTE] = on_pte,
    [PROBE_SUSPEND] = on_suspend,
};

void model_update(struct model *model, const struct event *event, const struct witness *witness)
{
    model->event = event;
    model->thread = &model->threads[event->thread];
    model->witness = witness;
    model->event_count++;
    model->outcome.ticks = event->tick;
    clock_advance(model);
    /* Such a scenario has come to its end, and no rule was broken on the way. */
    if (model->settings.justifies_errors && model->standstill.oldest == NULL &&
        model->standstill.ticks > IDLE_TICKS && test_waits_for_itself(model))
        model->outcome.complete = true;
    if (ANNOUNCE(model, MOMENT_TIME) && ANNOUNCE(model, MOMENT_EVENT)) {
        count_event(model, event);
        if (handlers[event->kind] != NULL)
            handlers[event->kind](model);
    }
    /* The kernel has no room for more pages, and forged forks must not use up the host's memory. */
    if (model->contents.count > VIRTUAL_PAGE_MAX)
        forged(model);
}

void model_free(struct model *model)
{
    for (size_t i = 0; i < MAPPING_MAX; i++)
        free(model->mappings[i].pages);
    for (size_t i = 0; i < FRAME_MAX; i++) {
        free(model->frames[i].mappers.items);
        free(model->frames[i].residents.items);
    }
    ARRAY_FOR_EACH (content, &model->contents)
        free(*content);
    free(model->contents.items);
    for (size_t i = 0; i < CPU_MAX; i++)
        free(model->cpus[i].carried.items);
    free(model->revocations.items);
    outcome_free(&model->outcome);
}
