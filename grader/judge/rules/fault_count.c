/* NRU's choice, and the debugger's stop. mark/ruling.c compares whole runs with the reference. */
#include "judge/rule.h"

/* From the program's own references, not from bits that the kernel may have mishandled. */
static unsigned class_of(const struct content *content)
{
    return 2U * content->used_since_tick + content->stored_since_load;
}

static void check_lowest_class(const struct model *model, const struct content *victim,
                               struct breach *breach)
{
    for (uint32_t frame = 0; frame < model->settings.frames; frame++)
        ARRAY_FOR_EACH (other, &model->frames[frame].residents)
            if ((*other)->users > 0 && class_of(*other) < class_of(victim))
                reject(breach,
                       "At reference %zu, page %s of NRU class %u was evicted while page %s was "
                       "in class %u. The class is 2 for a use since the last tick, plus 1 for "
                       "a store since the page was loaded.",
                       model->outcome.references.count, victim->name, class_of(victim),
                       (*other)->name, class_of(*other));
}

void rule_fault_count(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct thread_model *thread = model->thread;
    if (at->kind == MOMENT_EVICTION && model->settings.victims == VICTIMS_LOWEST_CLASS)
        check_lowest_class(model, at->content, breach);
    /* If D is lost too, lost-write says more. */
    if (at->kind == MOMENT_SPLIT && (at->page->split_from & ~model->event->arguments[2] &
                                     (PTE_ACCESSED | PTE_DIRTY)) == PTE_ACCESSED)
        reject(breach,
               "The split gave page %s a PTE without A, though the large entry had A set. A policy "
               "would take the page for unused.",
               name_of(at->page).text);
    if (!is_in(thread, HOOK_FAULT) || thread->fault + 1 != model->settings.stop_at_fault)
        return;
    if (at->kind == MOMENT_EVICTION)
        reject(breach, "This fault on page %s evicts page %s.", name_of(thread->first).text,
               at->content->name);
    else if (at->kind == MOMENT_HOOK_RETURNS)
        reject(breach, "This fault on page %s evicted nothing.", name_of(thread->first).text);
}
