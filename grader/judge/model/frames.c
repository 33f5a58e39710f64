/* The life of frames and slots. */
#include "judge/model/updates.h"

bool frame_is_used(struct model *model, uint64_t frame, const char *how)
{
    if (frame >= model->settings.frames)
        forged(model);
    return ANNOUNCE(model, MOMENT_FRAME_USE, .frame = (uint32_t)frame, .how = how);
}

/* The frame is about to be freed or overwritten. */
void frame_is_reused(struct model *model, uint32_t frame, const char *how)
{
    struct frame_model *state = &model->frames[frame];
    if (ANNOUNCE(model, MOMENT_FRAME_REUSE, .frame = frame, .how = how))
        frame_loses_contents(model, frame, how);
    state->contents = CONTENTS_NONE;
    state->last_page = NULL;
    state->changing = state->touched = false;
}

void on_frame_take(struct model *model)
{
    uint64_t frame = model->event->arguments[0];
    if (frame >= model->settings.frames || model->frames[frame].taken) {
        forged(model);
        return;
    }
    model->frames[frame].taken = true;
    model->frames[frame].taken_where = model->event->where;
}

void on_frame_free(struct model *model)
{
    uint64_t frame = model->event->arguments[0];
    if (!frame_is_used(model, frame, "freed"))
        return;
    frame_is_reused(model, (uint32_t)frame, "freed");
    model->frames[frame].taken = false;
}

void on_frame_zero(struct model *model)
{
    uint64_t frame = model->event->arguments[0];
    if (frame_is_used(model, frame, "zeroed"))
        frame_is_reused(model, (uint32_t)frame, "zeroed");
}

void on_frame_copy(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    if (!frame_is_used(model, arguments[0], "copied to") ||
        !frame_is_used(model, arguments[1], "copied from"))
        return;
    model->outcome.facts[FACT_COPIES]++;
    frame_is_reused(model, (uint32_t)arguments[0], "overwritten by frame_copy");
    model->frames[arguments[0]].contents = frame_look(model, (uint32_t)arguments[1]);
    model->frames[arguments[0]].touched = true;
}

void on_slot_take(struct model *model)
{
    uint32_t slot = (uint32_t)model->event->arguments[0];
    model->thread->hit_full_swap |= slot == UINT32_MAX;
    if (slot == UINT32_MAX)
        model->swap_was_full_at = model->event_count;
    if (slot >= model->settings.swap_slots)
        return;
    model->slots[slot] = (struct slot_model){.taken = true, .taken_where = model->event->where};
    if (++model->slots_taken > model->outcome.facts[FACT_SLOTS])
        model->outcome.facts[FACT_SLOTS] = model->slots_taken;
}

void on_slot_free(struct model *model)
{
    uint32_t slot = (uint32_t)model->event->arguments[0];
    if (slot >= model->settings.swap_slots)
        return;
    contents_t contents = TAKE(model->slots[slot]).contents;
    model->slots_taken--;
    ANNOUNCE(model, MOMENT_COPY_LOST, .slot = slot, .contents = contents, .how = "freed");
}
