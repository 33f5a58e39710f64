#include "judge/triggers.h"

#include <string.h>

static void add(struct triggers *triggers, const struct model *model, enum trigger_kind kind,
                const struct virtual_page_model *page, uint32_t frame)
{
    const struct event *event = model->event;
    const struct thread_model *thread = model->thread;
    if (!(model->settings.triggers >> kind & 1))
        return;
    bool is_in_hook = thread->in_hook || event->kind == PROBE_LEAVE;
    struct trigger trigger = {
        .kind = kind,
        .culprit = {event->where, event->thread, event->cpu},
        .page = page != NULL ? (int32_t)(page->mapping->first_id + page->index) : TRIGGER_NONE,
        .frame = frame != NO_FRAME ? (int32_t)frame : TRIGGER_NONE,
        .hook = is_in_hook ? (uint32_t)thread->entry.arguments[0] : HOOK_COUNT,
        .result = event->kind == PROBE_LEAVE ? (uint32_t)event->arguments[1] : VM_OK,
        .line = thread->line,
        .tick = event->tick,
        .hook_began = is_in_hook ? thread->entry.tick : event->tick,
        .reference = model->outcome.references.count,
    };
    if (kind == TRIGGER_REFERENCE)
        trigger.is_write = thread->step.code != STEP_LOAD;
    else if (kind == TRIGGER_FAULT || kind == TRIGGER_FAULT_END)
        trigger.is_write = thread->entry.arguments[3] != 0;
    else if (kind == TRIGGER_TRANSFER || kind == TRIGGER_TRANSFER_END || kind == TRIGGER_WRITE_BACK)
        trigger.is_write = thread->transfer.is_write;
    ARRAY_PUSH(&triggers->waiting, trigger);
    triggers->count++;
}

static void add_for_hook_pages(struct triggers *triggers, const struct model *model,
                               enum trigger_kind kind)
{
    const struct thread_model *thread = model->thread;
    bool is_fault = kind == TRIGGER_FAULT || kind == TRIGGER_FAULT_END;
    for (uint32_t i = 0; i < thread->count; i++)
        if (!is_fault || thread->first->mapping->label < LABEL_CODE)
            add(triggers, model, kind, &thread->first[i], frame_of(thread->first[i].pte));
}

static void hook_begins(struct triggers *triggers, const struct model *model)
{
    if (is_in(model->thread, HOOK_FAULT))
        add_for_hook_pages(triggers, model, TRIGGER_FAULT);
    else if (is_in(model->thread, HOOK_UNMAP))
        add_for_hook_pages(triggers, model, TRIGGER_UNMAP);
    else if (is_in(model->thread, HOOK_UNPIN))
        add_for_hook_pages(triggers, model, TRIGGER_UNPIN);
}

static void hook_returns(struct triggers *triggers, const struct model *model)
{
    if (is_in(model->thread, HOOK_FAULT))
        add_for_hook_pages(triggers, model, TRIGGER_FAULT_END);
    else if (is_in(model->thread, HOOK_PIN) && model->event->arguments[1] == VM_OK)
        add_for_hook_pages(triggers, model, TRIGGER_PIN);
    else if (is_in(model->thread, HOOK_TICK))
        add(triggers, model, TRIGGER_TICK, NULL, NO_FRAME);
}

void triggers_at_moment(struct triggers *triggers, const struct model *model,
                        const struct moment *at)
{
    if (at->kind == MOMENT_HOOK_BEGINS)
        hook_begins(triggers, model);
    else if (at->kind == MOMENT_HOOK_RETURNS)
        hook_returns(triggers, model);
    else if (at->kind == MOMENT_FRAME_USE && at->page != NULL)
        add(triggers, model, TRIGGER_PTE_MAP, at->page, at->frame);
    else if (at->kind == MOMENT_UNMAPPING)
        add(triggers, model, TRIGGER_PTE_UNMAP, at->page, at->frame);
    else if (at->kind == MOMENT_WRITE_BACK || at->kind == MOMENT_FRAME_REUSE)
        add(triggers, model,
            at->kind == MOMENT_WRITE_BACK ? TRIGGER_WRITE_BACK : TRIGGER_FRAME_REUSE,
            model->frames[at->frame].last_page, at->frame);
    else if (at->kind == MOMENT_END)
        add(triggers, model, TRIGGER_END, NULL, NO_FRAME);
}

void triggers_after_event(struct triggers *triggers, const struct model *model)
{
    const struct event *event = model->event;
    const struct thread_model *thread = model->thread;
    if (event->kind == PROBE_STEP && thread->referenced != NULL) {
        add(triggers, model, TRIGGER_REFERENCE, thread->referenced,
            frame_of(thread->referenced->pte));
    } else if (event->kind == PROBE_DISK_START || event->kind == PROBE_DISK_END) {
        add(triggers, model,
            event->kind == PROBE_DISK_START ? TRIGGER_TRANSFER : TRIGGER_TRANSFER_END,
            thread->transfer.target, thread->transfer.frame);
    } else if (event->kind == EVENT_PTE) {
        const struct virtual_page_model *page =
            find_by_address(model, event->arguments[0], event->arguments[1]);
        if (page != NULL && page->dirty_since == model->event_count)
            add(triggers, model, TRIGGER_DIRTY, page, frame_of(page->pte));
    }
}

bool triggers_find_page(const struct model *model, uint64_t id, struct page_place *place)
{
    for (uint32_t i = 0; i < MAPPING_MAX; i++) {
        const struct mapping_model *mapping = &model->mappings[i];
        const struct virtual_page_model *page = find_pages(model, i, id - mapping->first_id, 1);
        if (page == NULL)
            continue;
        *place = (struct page_place){.mapping = i,
                                     .number = page->index,
                                     .space = mapping->space,
                                     .flags = mapping->flags,
                                     .root = model->roots[mapping->space],
                                     .address = address_of(page)};
        memcpy(place->name, name_of(page).text, sizeof place->name);
        return true;
    }
    return false;
}
