/* Each call of a hook: what it was asked, and what it must have done. */
#include "judge/model.h"

#include <string.h>

#define FAULTS_IN_A_ROW 100

static void fault_begins(struct judge *judge, struct thread_model *thread)
{
    if (++judge->announced_faults > judge->finding.facts[FACT_FAULTS])
        forged(judge);
    if (++thread->faults_in_a_row > FAULTS_IN_A_ROW)
        violation(judge, RULE_PROGRESS,
                  "vm_fault returned VM_OK %d times in a row, but the %s page %s still faults. The "
                  "PTE must be present%s when it returns.",
                  FAULTS_IN_A_ROW, judge->event->arguments[3] ? "store to" : "load from",
                  name_of(thread->first).text, judge->event->arguments[3] ? " and writable" : "");
    for (size_t i = 0; i < THREAD_MAX; i++) {
        const struct thread_model *other = &judge->threads[i];
        judge->finding.facts[FACT_OVERLAPPING_FAULTS] +=
            other != thread && is_in(other, HOOK_FAULT) &&
            other->first->content == thread->first->content;
    }
    /* A kernel may make such a store wait, so that it sets no D bit during the write. */
    uint32_t home = thread->first->content->home;
    judge->finding.facts[FACT_STORES_DURING_WRITE] +=
        judge->event->arguments[3] && home != NO_FRAME && judge->frames[home].transfers > 0;
    struct fault_record record = {.reference = (uint32_t)judge->finding.references.count,
                                  .frame = frame_of(thread->first->pte)};
    memcpy(record.page, name_of(thread->first).text, PAGE_NAME_SIZE);
    thread->fault = judge->finding.faults.count;
    ARRAY_PUSH(&judge->finding.faults, record);
}

static void unpin_begins(struct judge *judge, const struct thread_model *thread)
{
    for (uint32_t i = 0; i < thread->count; i++)
        if (thread->first[i].pins-- == 0)
            forged(judge);
}

/* Sets the thread's `first` and `count`; false if the hook needs pages and these are none. */
static bool find_hook_pages(struct judge *judge, struct thread_model *thread)
{
    const uint64_t *arguments = judge->event->arguments;
    uint64_t first = arguments[2];
    thread->first = NULL;
    thread->count = 0;
    switch (arguments[0]) {
    case HOOK_FAULT:
        thread->count = 1;
        break;
    case HOOK_FORK:
    case HOOK_UNMAP:
        first = 0;
        thread->count = arguments[1] < MAPPING_MAX ? judge->mappings[arguments[1]].page_count : 0;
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
    thread->first = find_pages(judge, arguments[1], first, thread->count);
    return thread->first != NULL && thread->first->mapping->alive;
}

void on_enter(struct judge *judge)
{
    struct thread_model *thread = current_thread(judge);
    if (thread->in_hook || judge->event->thread == THREAD_UNKNOWN ||
        !find_hook_pages(judge, thread)) {
        forged(judge);
        return;
    }
    thread->in_hook = true;
    thread->entry = *judge->event;
    thread->cpu = judge->event->cpu;
    thread->entered_at = judge->event_count;
    thread->operations = 0;
    thread->waited = thread->hit_full_swap = thread->hit_disk_error = false;

    if (thread->first == NULL)
        return;
    if (is_in(thread, HOOK_FAULT))
        fault_begins(judge, thread);
    else if (is_in(thread, HOOK_UNMAP))
        unmap_begins(judge, thread->first->mapping);
    else if (is_in(thread, HOOK_UNPIN))
        unpin_begins(judge, thread);
}

static void pin_ends(struct judge *judge, const struct thread_model *thread)
{
    uint64_t needed =
        PTE_PRESENT | (thread->first->mapping->flags & MAP_WRITABLE ? PTE_WRITABLE : 0);
    for (uint32_t i = 0; i < thread->count; i++) {
        struct virtual_page_model *page = &thread->first[i];
        if ((page->pte & needed) != needed)
            violation(judge, RULE_PINNED_PAGE, "vm_pin returned VM_OK, but page %s is not %s.",
                      name_of(page).text, page->pte & PTE_PRESENT ? "writable" : "present");
        page->pins++;
    }
}

static void tick_ends(struct judge *judge)
{
    for (uint32_t frame = 0; frame < judge->settings.frames; frame++)
        ARRAY_FOR_EACH (resident, &judge->frames[frame].residents)
            (*resident)->used_since_tick = false;
}

static void check_result(struct judge *judge, const struct thread_model *thread, uint64_t result)
{
    uint64_t expected = thread->in_step ? thread->expected : VM_OK;
    judge->finding.facts[FACT_ERRORS] += result != VM_OK;
    if (result == expected || result == VM_OK)
        return; /* a missing error is found when the step ends */
    if (result == VM_NO_FRAME)
        check_no_frame_is_lost(judge);
    if (is_decided(judge))
        return;
    const char *hint = "";
    if (result == VM_NO_FRAME)
        hint = " Not every frame is pinned. Was a pin or a frame leaked, or is a frame only busy "
               "and worth waiting for?";
    else if (result == VM_NO_SWAP)
        hint = " Swap has room for every page that needs it. Was a slot leaked, or given to a "
               "page that needs none?";
    violation(
        judge, result == VM_NO_SWAP && thread->hit_full_swap ? RULE_SWAP_ACCOUNTING : RULE_PROGRESS,
        "%s returned %s for page %s where %s was due.%s", hook_name(thread->entry.arguments[0]),
        result_name(result), thread->first != NULL ? name_of(thread->first).text : "(none)",
        result_name(expected), hint);
}

void on_leave(struct judge *judge)
{
    struct thread_model *thread = current_thread(judge);
    uint64_t result = judge->event->arguments[1];
    if (judge->event->arguments[0] >= HOOK_COUNT ||
        !is_in(thread, (enum hook)judge->event->arguments[0]) || thread->transfer.active) {
        forged(judge);
        return;
    }
    check_result(judge, thread, result);
    tlbs_check_thread(judge);
    if (is_in(thread, HOOK_FAULT))
        judge->finding.facts[FACT_WAITING_FAULTS] += thread->waited;
    if (is_in(thread, HOOK_FAULT) && thread->fault + 1 == judge->settings.stop_at_fault)
        violation(judge, RULE_FAULT_COUNT, "This fault on page %s evicted nothing.",
                  name_of(thread->first).text);
    else if (is_in(thread, HOOK_FORK))
        fork_ends(judge, thread->first->mapping);
    else if (is_in(thread, HOOK_UNMAP))
        unmap_ends(judge, thread->first->mapping);
    else if (is_in(thread, HOOK_PIN) && result == VM_OK)
        pin_ends(judge, thread);
    else if (is_in(thread, HOOK_READ) && result == VM_OK)
        read_ends(judge, thread);
    else if (is_in(thread, HOOK_TICK))
        tick_ends(judge);
    thread->in_hook = false;
}
