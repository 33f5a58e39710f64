/* The steps of a test: each must end as the test expects, and each load must see the last store. */
#include "judge/model.h"

#include <inttypes.h>
#include <string.h>

static bool is_reference(union step step)
{
    return step.code == STEP_LOAD || step.code == STEP_STORE || step.code == STEP_HAMMER;
}

static struct virtual_page_model *page_of_step(struct judge *judge,
                                               const struct thread_model *thread)
{
    for (uint32_t id = 0; is_reference(thread->step) && id < MAPPING_MAX; id++) {
        const struct mapping_model *mapping = &judge->mappings[id];
        if (mapping->alive && mapping->space == thread->space &&
            mapping->label == thread->step.region)
            return find_pages(judge, id, thread->step.page, 1);
    }
    return NULL;
}

static uint32_t word_of_step(const struct judge *judge, union step step)
{
    return (step.code == STEP_LOAD ? step.small : judge->event->thread - FIRST_ACTOR_THREAD) %
           ACTOR_MAX;
}

static void load_ends(struct judge *judge, const struct thread_model *thread,
                      const struct virtual_page_model *page, uint64_t value)
{
    const struct content *content = page->content;
    uint32_t word = word_of_step(judge, thread->step);
    bool raced =
        thread->changes_before % 2 == 1 || thread->changes_before != content->changes[word];
    if (raced || content->unknown_words >> word & 1 || value == content->words[word])
        return;
    violation(judge, content->changes[word] == 0 ? RULE_ZEROED_FRAME : RULE_LOST_WRITE,
              "A load from page %s returned %#" PRIx64 ", but the page must hold %#x there.",
              name_of(page).text, value, content->words[word]);
}

static void step_ends(struct judge *judge, const struct thread_model *thread)
{
    uint64_t result = judge->event->arguments[0];
    uint64_t value = judge->event->arguments[1];
    if (result != thread->expected)
        violation(judge, RULE_PROGRESS, "A step ended with %s where %s was due.",
                  result_name(result), result_name(thread->expected));
    struct virtual_page_model *page = page_of_step(judge, thread);
    if (page == NULL)
        return;
    struct content *content = page->content;
    uint32_t word = word_of_step(judge, thread->step);
    content->changes[word] += thread->step.code != STEP_LOAD;
    if (result != VM_OK)
        return;

    content->used_since_tick = true;
    if (content->home == NO_FRAME && content->left_at < thread->step_began_at)
        violation(judge, RULE_INTEGRITY, "Page %s was used although it was in no frame.",
                  name_of(page).text);
    if (thread->step.code == STEP_LOAD) {
        load_ends(judge, thread, page, value);
    } else {
        content->words[word] =
            thread->step.code == STEP_STORE ? thread->step.large : (uint32_t)value;
        content->unknown_words &= ~(1U << word);
        content->stored_since_load = true;
    }
}

static void step_begins(struct judge *judge, struct thread_model *thread)
{
    struct virtual_page_model *page = page_of_step(judge, thread);
    if (page == NULL)
        return;
    struct reference_record record = {.is_store = thread->step.code != STEP_LOAD};
    memcpy(record.page, name_of(page).text, PAGE_NAME_SIZE);
    ARRAY_PUSH(&judge->finding.references, record);
    judge->finding.facts[FACT_REFERENCES]++;

    uint32_t *changes = &page->content->changes[word_of_step(judge, thread->step)];
    thread->changes_before = *changes;
    *changes += record.is_store;
}

void on_step(struct judge *judge)
{
    struct thread_model *thread = current_thread(judge);
    if (judge->event->thread < FIRST_ACTOR_THREAD || judge->event->thread == THREAD_UNKNOWN ||
        thread->in_hook) {
        forged(judge);
        return;
    }
    thread->faults_in_a_row = 0;
    if (thread->in_step)
        step_ends(judge, thread);
    if (is_decided(judge))
        return;

    thread->in_step = true;
    thread->step_began_at = judge->event_count;
    thread->step.bits = judge->event->arguments[2];
    thread->expected = (enum vm_result)(judge->event->arguments[3] & 0xFF);
    thread->line = (uint32_t)(judge->event->arguments[3] >> 8);
    step_begins(judge, thread);
    judge->finding.complete = thread->step.code == STEP_FINISH;
}
