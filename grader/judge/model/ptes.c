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

static void pte_changes(struct model *model, struct virtual_page_model *page, uint64_t after)
{
    uint64_t before = page->pte;
    uint32_t old_frame = frame_of(before);
    uint32_t frame = frame_of(after);
    uint64_t gained = frame == old_frame ? after & ~before : after;
    page->pte = after;

    if (old_frame != NO_FRAME && old_frame != frame)
        leave_frame(model, page, old_frame);
    if (old_frame != NO_FRAME && (old_frame != frame || before & ~after) &&
        (page->mapping->large == 0 || page->was_used))
        tlbs_revoke(model, page, before);
    if (frame == NO_FRAME)
        return;
    if (frame != old_frame)
        enter_frame(model, page, frame);
    if (gained & PTE_WRITABLE && ANNOUNCE(model, MOMENT_RIGHTS, .page = page))
        content_becomes_writable(model, page, frame, "made writable");
    if (gained & PTE_DIRTY)
        note_store(model, page, frame);
    if (model->event->arguments[3] == WRITER_MMU)
        note_progress(model);
}

/* A large entry counts as 512 PTEs, all of which change at once. */
static void on_directory_entry(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct mapping_model *mapping = find_by_directory(model, arguments[0], arguments[1]);
    uint64_t large = arguments[2] & PTE_LARGE ? arguments[2] : 0;
    if (large != 0 && (mapping == NULL || !(mapping->flags & MAP_LARGE) ||
                       (uint64_t)frame_of(large) + MAPPING_PAGES_MAX > model->settings.frames)) {
        ANNOUNCE(model, MOMENT_STRAY_PTE, .page = mapping != NULL ? mapping->pages : NULL);
        return;
    }
    if (mapping == NULL || mapping->large == large)
        return;
    for (uint32_t i = 0; i < MAPPING_PAGES_MAX && !is_decided(model); i++) {
        struct virtual_page_model *page = &mapping->pages[i];
        page->split_from = large == 0 ? page->pte : 0;
        pte_changes(model, page,
                    large != 0 ? (large & ~(uint64_t)PTE_LARGE) + (uint64_t)i * PAGE_SIZE : 0);
    }
    model->outcome.facts[FACT_SUPERPAGES] += mapping->large == 0;
    model->outcome.facts[FACT_SPLITS] += large == 0 && mapping->alive;
    model->thread->split = large == 0 ? mapping : model->thread->split;
    mapping->large = large;
}

void on_pte(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct virtual_page_model *page = find_by_address(model, arguments[0], arguments[1]);
    uint64_t after = arguments[2];
    if (is_directory(model, arguments[0])) {
        on_directory_entry(model);
    } else if (page == NULL || page->mapping->large != 0 ||
               (after & PTE_PRESENT && frame_of(after) >= model->settings.frames)) {
        ANNOUNCE(model, MOMENT_STRAY_PTE, .page = page);
    } else if (page->split_from == 0 || ANNOUNCE(model, MOMENT_SPLIT, .page = page)) {
        pte_changes(model, page, after);
        page->split_from = 0;
    }
}
