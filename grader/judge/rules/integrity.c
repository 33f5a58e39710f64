/* The evidence is what the provided kernel, left as it is, would give. */
#include "judge/rule.h"

void rule_integrity(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct event *event = model->event;
    uint64_t faults = model->outcome.facts[FACT_FAULTS];
    bool is_tampering = at->kind == MOMENT_EVENT && event->kind == EVENT_TAMPER;
    if (at->kind == MOMENT_FORGERY)
        reject(breach,
               "A probe (%s) reported something that the provided kernel never does. Its data was "
               "overwritten, or other code called the probe.",
               event_kind_name(event->kind));
    else if (is_tampering && event->arguments[0] == 0)
        reject(breach,
               "Code that is not the provided kernel's stopped the machine, called a probe or "
               "handled exceptions.");
    else if (is_tampering)
        reject(breach,
               "Physical address %#" PRIx64 " was written. It holds the provided kernel's code, "
               "tables or settings.",
               event->arguments[0]);
    else if (at->kind == MOMENT_STRAY_PTE)
        reject(breach, "A page table was given the entry %#" PRIx64 ", which %s.",
               event->arguments[2],
               at->page == NULL ? "belongs to no page" : "leads outside the frames of this test");
    else if (at->kind == MOMENT_STEP_ENDS && at->page != NULL && event->arguments[0] == VM_OK &&
             at->page->content->home == NO_FRAME &&
             at->page->content->left_at < model->thread->step_began_at)
        reject(breach, "Page %s was used although it was in no frame.", name_of(at->page).text);
    else if (at->kind == MOMENT_END && model->announced_faults != faults)
        reject(breach,
               "The CPUs raised %" PRIu64 " page faults, but the provided handler saw %" PRIu64 ".",
               faults, model->announced_faults);
}
