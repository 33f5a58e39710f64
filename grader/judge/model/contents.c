/* Where each page's bytes are. While it lives in a frame, that frame is the truth. */
#include "judge/model/updates.h"

contents_t frame_look(struct model *model, uint32_t frame)
{
    struct frame_model *state = &model->frames[frame];
    state->contents = model->witness->frame(model->witness->context, frame);
    state->changing = false;
    ARRAY_FOR_EACH (mapper, &state->mappers)
        state->changing |= ((*mapper)->pte & PTE_DIRTY) && ((*mapper)->pte & PTE_WRITABLE);
    return state->contents;
}

static void leave_home(struct model *model, struct content *content)
{
    if (content->home == NO_FRAME)
        return;
    struct frame_model *state = &model->frames[content->home];
    ARRAY_FOR_EACH (resident, &state->residents)
        if (*resident == content)
            ARRAY_REMOVE(&state->residents, resident);
    content->expected = state->contents;
    content->home = NO_FRAME;
    content->left_at = model->event_count;
}

void content_gets_home(struct model *model, struct content *content, uint32_t frame)
{
    leave_home(model, content);
    if (model->frames[frame].residents.count == 0)
        model->frames[frame].loaded_at = model->event_count;
    ARRAY_PUSH(&model->frames[frame].residents, content);
    content->home = frame;
    content->is_fresh = content->stored_since_load = false;
}

void frame_loses_contents(struct model *model, uint32_t frame, const char *how)
{
    struct frame_model *state = &model->frames[frame];
    const struct content *victim = NULL;
    ARRAY_FOR_EACH (resident, &state->residents)
        if (victim == NULL || (victim->users == 0 && (*resident)->users > 0))
            victim = *resident;
    if (victim == NULL)
        return;
    if (victim->users > 0)
        note_eviction(model, victim, frame);

    frame_look(model, frame);
    while (state->residents.count > 0) {
        struct content *content = state->residents.items[0];
        leave_home(model, content);
        ANNOUNCE(model, MOMENT_HOME_LOST, .frame = frame, .content = content, .how = how);
    }
}

void content_arrives(struct model *model, struct virtual_page_model *page, uint32_t frame)
{
    struct content *content = page->content;
    if (content->home == frame)
        return;
    if (content->home != NO_FRAME)
        ANNOUNCE(model, MOMENT_MOVING, .page = page, .frame = frame);
    leave_home(model, content);
    frame_look(model, frame);
    ANNOUNCE(model, MOMENT_ARRIVAL, .page = page, .frame = frame);
    content_gets_home(model, content, frame);
}

/* Copy-on-write: before a frame may change, every other page must have let go of it. */
void content_becomes_writable(struct model *model, const struct virtual_page_model *page,
                              uint32_t frame, const char *how)
{
    struct frame_model *state = &model->frames[frame];
    ANNOUNCE(model, MOMENT_WRITABLE, .page = page, .frame = frame);
    if (page->content->unshared_at == UINT64_MAX)
        page->content->unshared_at = model->event_count;
    for (size_t i = state->residents.count; i-- > 0;) {
        struct content *other = state->residents.items[i];
        if (other == page->content || !is_needed(other))
            continue;
        frame_look(model, frame);
        leave_home(model, other);
        ANNOUNCE(model, MOMENT_UNSHARING, .page = page, .frame = frame, .content = other,
                 .how = how);
    }
}
