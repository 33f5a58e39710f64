/* The steps of a test, and the last value that each actor stored in each page. */
#include "judge/model/updates.h"

static bool is_reference(union step step)
{
    return step.code == STEP_LOAD || step.code == STEP_STORE || step.code == STEP_HAMMER;
}

static struct virtual_page_model *page_of_step(struct model *model,
                                               const struct thread_model *thread)
{
    for (uint32_t id = 0; is_reference(thread->step) && id < MAPPING_MAX; id++) {
        const struct mapping_model *mapping = &model->mappings[id];
        if (mapping->alive && mapping->space == thread->space &&
            mapping->label == thread->step.region)
            return find_pages(model, id, thread->step.page, 1);
    }
    return NULL;
}

static uint32_t word_of_step(const struct model *model, union step step)
{
    return (step.code == STEP_LOAD ? step.small : model->event->thread - FIRST_ACTOR_THREAD) %
           ACTOR_MAX;
}

/* The later steps count on these. The provided kernel refuses them while a page is pinned. */
static bool changes_the_plan(union step step)
{
    return step.code == STEP_FORK || step.code == STEP_UNMAP || step.code == STEP_TRIM;
}

static void step_ends(struct model *model, const struct thread_model *thread)
{
    uint64_t result = model->event->arguments[0];
    uint64_t value = model->event->arguments[1];
    struct virtual_page_model *page = page_of_step(model, thread);
    if (model->settings.justifies_errors && changes_the_plan(thread->step) &&
        result == VM_BAD_ADDRESS && thread->expected == VM_OK)
        model->outcome.complete = true;
    if (!ANNOUNCE(model, MOMENT_STEP_ENDS, .page = page) || page == NULL)
        return;
    struct content *content = page->content;
    uint32_t word = word_of_step(model, thread->step);
    content->changes[word] += thread->step.code != STEP_LOAD;
    content->stored_at = thread->step.code != STEP_LOAD ? model->event_count : content->stored_at;
    if (result != VM_OK) {
        content->unknown_words |= (uint32_t)(thread->step.code == STEP_HAMMER) << word;
        return;
    }

    content->used_since_tick = true;
    if (thread->step.code == STEP_LOAD) {
        ANNOUNCE(model, MOMENT_LOAD, .page = page, .word = word);
    } else {
        content->words[word] =
            thread->step.code == STEP_STORE ? thread->step.large : (uint32_t)value;
        /* Otherwise the device may have overwritten it. */
        if (content->reads == 0 && content->read_at < thread->step_began_at) {
            content->unknown_words &= ~(1U << word);
            content->is_unspecified = false;
        }
        content->stored_since_load = true;
    }
}

static void step_begins(struct model *model, struct thread_model *thread)
{
    struct virtual_page_model *page = page_of_step(model, thread);
    thread->referenced = page;
    if (page == NULL)
        return;
    bool is_store = thread->step.code != STEP_LOAD;
    strings_add(&model->outcome.references, "%s%s", name_of(page).text, is_store ? STORE_MARK : "");
    model->outcome.facts[FACT_REFERENCES]++;
    model->outcome.facts[FACT_FAULTS_SAVED] += page->mapping->large != 0 && !page->was_used;
    page->was_used = true;

    uint32_t *changes = &page->content->changes[word_of_step(model, thread->step)];
    thread->changes_before = *changes;
    *changes += is_store;
}

void on_step(struct model *model)
{
    struct thread_model *thread = model->thread;
    if (model->event->thread < FIRST_ACTOR_THREAD || model->event->thread == THREAD_UNKNOWN ||
        thread->in_hook) {
        forged(model);
        return;
    }
    thread->faults_in_a_row = thread->frames_lost = 0;
    if (thread->in_step)
        step_ends(model, thread);
    if (is_decided(model))
        return;

    thread->in_step = true;
    thread->step_began_at = model->event_count;
    thread->step.bits = model->event->arguments[2];
    thread->expected = (enum vm_result)(model->event->arguments[3] & 0xFF);
    thread->line = (uint32_t)(model->event->arguments[3] >> 8);
    step_begins(model, thread);
    if (thread->step.code == STEP_FINISH)
        run_ends(model);
}
