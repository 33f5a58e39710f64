/* Every write to a page table, by software or by an MMU. */
#include "judge/model/updates.h"

static void leave_frame(struct model *model, struct virtual_page_model *page, uint32_t frame)
{
    ANNOUNCE(model, MOMENT_UNMAPPING, .page = page, .frame = frame);
    struct frame_model *state = &model->frames[frame];
    ARRAY_FOR_EACH (mapper, &state->mappers)
        if (*mapper == page)
            ARRAY_REMOVE(&state->mappers, mapper);
}

static void enter_frame(struct model *model, struct virtual_page_model *page, uint32_t frame)
{
    if (!ANNOUNCE(model, MOMENT_FRAME_USE, .page = page, .frame = frame, .how = "mapped"))
        return;
    content_arrives(model, page, frame);
    ARRAY_PUSH(&model->frames[frame].mappers, page);
    model->frames[frame].last_page = page;

    struct thread_model *thread = model->thread;
    if (is_in(thread, HOOK_FAULT) && thread->first == page) {
        model->outcome.faults.items[thread->fault].frame = frame;
        thread->waited |= model->frames[frame].written_at > thread->entered_at;
    }
}

static void note_store(struct model *model, struct virtual_page_model *page, uint32_t frame)
{
    page->dirty_since = model->event_count;
    model->frames[frame].changing = model->frames[frame].touched = true;
    model->outcome.facts[FACT_STORES_DURING_WRITE] += model->frames[frame].transfers > 0;
}

/* An MMU that uses a PTE shows that the program on that CPU has got somewhere. */
static void note_progress(struct model *model)
{
    for (size_t i = FIRST_ACTOR_THREAD; i < THREAD_MAX; i++)
        if (model->threads[i].cpu == model->event->cpu)
            model->threads[i].faults_in_a_row = 0;
}

void on_pte(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct virtual_page_model *page = find_by_address(model, arguments[0], arguments[1]);
    uint64_t after = arguments[2];
    if (page == NULL || (after & PTE_PRESENT && frame_of(after) >= model->settings.frames)) {
        ANNOUNCE(model, MOMENT_STRAY_PTE, .page = page);
        return;
    }
    uint64_t before = page->pte;
    uint32_t old_frame = frame_of(before);
    uint32_t frame = frame_of(after);
    uint64_t gained = frame == old_frame ? after & ~before : after;
    page->pte = after;

    if (old_frame != NO_FRAME && old_frame != frame)
        leave_frame(model, page, old_frame);
    if (old_frame != NO_FRAME && (old_frame != frame || before & ~after))
        tlbs_revoke(model, page, before);
    if (frame == NO_FRAME)
        return;
    if (frame != old_frame)
        enter_frame(model, page, frame);
    if (gained & PTE_WRITABLE && ANNOUNCE(model, MOMENT_RIGHTS, .page = page))
        content_becomes_writable(model, page, frame, "made writable");
    if (gained & PTE_DIRTY)
        note_store(model, page, frame);
    if (arguments[3] == WRITER_MMU)
        note_progress(model);
}
