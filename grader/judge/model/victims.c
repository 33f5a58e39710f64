/* Records each eviction, and what it shows about the test's set-up. */
#include "judge/model/updates.h"

#include <string.h>

#define FRAMES_LOST_MAX 30

/* A random policy follows each victim frame with each other one sooner or later. */
static void count_pair(struct model *model, uint32_t frame)
{
    uint32_t last = model->last_victim_frame;
    model->last_victim_frame = frame;
    if (last >= COUNT_OF(model->victim_pairs) || frame >= COUNT_OF(model->victim_pairs))
        return;
    model->outcome.facts[FACT_VICTIM_PAIRS] += !model->victim_pairs[last][frame];
    model->victim_pairs[last][frame] = true;
}

/* Under FIFO, a pinned frame that is older than the victim would have been the victim. */
static void count_pins_passed(struct model *model, uint32_t victim)
{
    uint64_t loaded_at = model->frames[victim].loaded_at;
    bool past_pin = false;
    bool during_read = false;
    for (uint32_t frame = 0; frame < model->settings.frames; frame++)
        ARRAY_FOR_EACH (mapper, &model->frames[frame].mappers)
            past_pin |= (*mapper)->pins > 0 && model->frames[frame].loaded_at < loaded_at;
    for (size_t i = 0; i < THREAD_MAX; i++) {
        const struct transfer *transfer = &model->threads[i].transfer;
        during_read |= transfer->active && transfer->target != NULL &&
                       model->frames[transfer->frame].loaded_at < loaded_at;
    }
    model->outcome.facts[FACT_EVICTIONS_PAST_PIN] += past_pin;
    model->outcome.facts[FACT_EVICTIONS_DURING_READ] += during_read;
}

/* Two threads can take one frame from each other for ever, though every hook does its duty. */
static void end_at_thrashing(struct model *model, uint32_t frame)
{
    for (struct thread_model *thread = model->threads; thread < model->threads + THREAD_MAX;
         thread++)
        if (thread != model->thread && thread->referenced != NULL &&
            thread->referenced->content->home == frame && ++thread->frames_lost == FRAMES_LOST_MAX)
            model->outcome.complete = true;
}

void note_eviction(struct model *model, const struct content *victim, uint32_t frame)
{
    uint32_t users = 0;
    ARRAY_FOR_EACH (resident, &model->frames[frame].residents)
        users += (*resident)->users;
    model->outcome.facts[FACT_EVICTIONS]++;
    model->outcome.facts[FACT_SHARED_EVICTIONS] += users > 1;
    count_pair(model, frame);
    count_pins_passed(model, frame);
    if (is_in(model->thread, HOOK_FAULT)) {
        struct fault_record *record = &model->outcome.faults.items[model->thread->fault];
        if (record->victim[0] == '\0')
            memcpy(record->victim, victim->name, PAGE_NAME_SIZE);
    }
    if (ANNOUNCE(model, MOMENT_EVICTION, .frame = frame, .content = victim) &&
        model->settings.justifies_errors)
        end_at_thrashing(model, frame);
}
