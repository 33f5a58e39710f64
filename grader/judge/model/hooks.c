/* Each call of a hook: what it was asked, and what it has done. */
#include "judge/model/updates.h"

#include <string.h>

static void fault_begins(struct model *model, struct thread_model *thread)
{
    if (++model->announced_faults > model->outcome.facts[FACT_FAULTS])
        forged(model);
    thread->faults_in_a_row++;
    tags_note_fault(model, thread->first, model->event->arguments[3]);
    for (size_t i = 0; i < THREAD_MAX; i++) {
        const struct thread_model *other = &model->threads[i];
        model->outcome.facts[FACT_OVERLAPPING_FAULTS] +=
            other != thread && is_in(other, HOOK_FAULT) &&
            other->first->content == thread->first->content;
    }
    /* A kernel may make such a store wait, so that it sets no D bit during the write. */
    uint32_t home = thread->first->content->home;
    model->outcome.facts[FACT_STORES_DURING_WRITE] +=
        model->event->arguments[3] && home != NO_FRAME && model->frames[home].transfers > 0;
    struct fault_record record = {.reference = (uint32_t)model->outcome.references.count,
                                  .frame = frame_of(thread->first->pte)};
    memcpy(record.page, name_of(thread->first).text, PAGE_NAME_SIZE);
    thread->fault = model->outcome.faults.count;
    ARRAY_PUSH(&model->outcome.faults, record);
}

static void unpin_begins(struct model *model, const struct thread_model *thread)
{
    for (uint32_t i = 0; i < thread->count; i++)
        if (thread->first[i].pins-- == 0)
            forged(model);
}

static void hold_pages(const struct thread_model *thread)
{
    for (uint32_t i = 0; i < thread->count; i++) {
        struct content *content = thread->first[i].content;
        content->holds++;
        content->reads += is_in(thread, HOOK_READ);
        content->unknown_words |= is_in(thread, HOOK_READ) ? UINT32_MAX : 0;
    }
}

static void release_pages(const struct model *model, const struct thread_model *thread,
                          uint64_t result)
{
    for (uint32_t i = 0; i < thread->count; i++) {
        struct content *content = thread->first[i].content;
        content->holds--;
        content->released_at = model->event_count;
        if (!is_in(thread, HOOK_READ))
            continue;
        content->reads--;
        content->is_unspecified =
            result != VM_OK || (content->is_unspecified && content->read_at > thread->entered_at);
        content->read_at = model->event_count;
    }
}

/* Sets the thread's `first` and `count`; false if the hook needs pages and these are none. */
static bool find_hook_pages(struct model *model, struct thread_model *thread)
{
    const uint64_t *arguments = model->event->arguments;
    uint64_t first = arguments[2];
    thread->first = NULL;
    thread->count = 0;
    switch (arguments[0]) {
    case HOOK_FAULT:
        thread->count = 1;
        break;
    case HOOK_FORK:
    case HOOK_UNMAP:
        thread->count = arguments[1] < MAPPING_MAX
                            ? model->mappings[arguments[1]].page_count - (uint32_t)first
                            : 0;
        break;
    case HOOK_READ:
    case HOOK_PIN:
    case HOOK_UNPIN:
        thread->count = (uint32_t)arguments[3];
        if ((arguments[3] >> 32) + (arguments[0] == HOOK_READ ? thread->count : 0) > FILE_BLOCKS)
            return false;
        break;
    default:
        return arguments[0] < HOOK_COUNT;
    }
    thread->first = find_pages(model, arguments[1], first, thread->count);
    return thread->first != NULL && thread->first->mapping->alive;
}

void on_enter(struct model *model)
{
    struct thread_model *thread = model->thread;
    if (thread->in_hook || model->event->thread == THREAD_UNKNOWN ||
        !find_hook_pages(model, thread)) {
        forged(model);
        return;
    }
    thread->in_hook = true;
    thread->entry = *model->event;
    thread->cpu = model->event->cpu;
    thread->entered_at = model->event_count;
    thread->operations = 0;
    thread->waited = thread->hit_full_swap = false;

    if (thread->first == NULL)
        return;
    if (is_in(thread, HOOK_FAULT))
        fault_begins(model, thread);
    else if (is_in(thread, HOOK_UNMAP))
        unmap_begins(model, thread->first, thread->count);
    else if (is_in(thread, HOOK_UNPIN))
        unpin_begins(model, thread);
    else if (is_in(thread, HOOK_PIN) || is_in(thread, HOOK_READ))
        hold_pages(thread);
    ANNOUNCE(model, MOMENT_HOOK_BEGINS);
}

static void tick_ends(struct model *model)
{
    for (uint32_t frame = 0; frame < model->settings.frames; frame++)
        ARRAY_FOR_EACH (resident, &model->frames[frame].residents)
            (*resident)->used_since_tick = false;
}

void on_leave(struct model *model)
{
    struct thread_model *thread = model->thread;
    uint64_t result = model->event->arguments[1];
    if (model->event->arguments[0] >= HOOK_COUNT ||
        !is_in(thread, (enum hook)model->event->arguments[0]) || thread->transfer.active) {
        forged(model);
        return;
    }
    model->outcome.facts[FACT_ERRORS] += result != VM_OK;
    ANNOUNCE(model, MOMENT_HOOK_RESULT);
    for (uint32_t i = 0; is_in(thread, HOOK_READ) && result == VM_OK && i < thread->count; i++)
        if (thread->first[i].content->home != NO_FRAME)
            frame_look(model, thread->first[i].content->home);
    ANNOUNCE(model, MOMENT_HOOK_RETURNS);
    for (uint32_t i = 0; is_in(thread, HOOK_PIN) && result == VM_OK && i < thread->count; i++)
        thread->first[i].pins++;
    if (is_in(thread, HOOK_FAULT))
        model->outcome.facts[FACT_WAITING_FAULTS] += thread->waited;
    else if (is_in(thread, HOOK_READ) || is_in(thread, HOOK_UNPIN) ||
             (is_in(thread, HOOK_PIN) && result != VM_OK))
        release_pages(model, thread, result);
    else if (is_in(thread, HOOK_DESTROYED))
        model->living_spaces &= ~(1U << thread->entry.arguments[1] % SPACE_MAX);
    else if (is_in(thread, HOOK_FORK))
        fork_ends(model, thread->first->mapping);
    else if (is_in(thread, HOOK_TICK))
        tick_ends(model);
    else if (is_in(thread, HOOK_UNMAP) && thread->first->index > 0)
        thread->first->mapping->page_count = thread->first->index;
    for (uint32_t i = 0; thread->split != NULL && i < MAPPING_PAGES_MAX; i++)
        thread->split->pages[i].split_from = 0;
    thread->split = NULL;
    thread->in_hook = false;
}
