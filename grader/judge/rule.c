#include "judge/rule.h"

#include <stdio.h>

bool reject(struct breach *breach, const char *format, ...)
{
    if (breach->message != NULL)
        return false;
    breach->message = FORMATTED(format);
    return true;
}

bool reject_hook(struct breach *breach, uint64_t hook, const char *format, ...)
{
    OWNED char *text = FORMATTED(format);
    bool is_first = reject(breach, "%s %s", hook_name(hook), text);
    if (is_first)
        breach->function = hook_name(hook);
    return is_first;
}

static const char *describe(const struct revocation *revocation)
{
    uint64_t taken = revocation->before & ~revocation->after;
    if (frame_of(revocation->after) != frame_of(revocation->before))
        return "unmapped the page";
    if (taken & PTE_WRITABLE)
        return "write-protected the page";
    return taken & PTE_DIRTY ? "cleared its D bit" : "cleared its A bit";
}

void reject_stale_entries(const struct model *model, const struct moment *at, struct breach *breach,
                          const char *when)
{
    for (size_t i = model->revocations.count; i-- > 0 && breach->message == NULL;) {
        const struct revocation *revocation = &model->revocations.items[i];
        uint32_t frame = frame_of(revocation->before);
        for (uint32_t cpu = 0; cpu < model->settings.cpus && is_due(model, revocation, at); cpu++) {
            struct tlb_entry entry = stale_entry(model, cpu, revocation, revocation->page->pte);
            if (!entry.valid)
                continue;
            reject(
                breach,
                "The TLB of CPU %u still held a %s entry that leads page %s to frame %u when %s. "
                "CPU %u had %s, but no shootdown of CPU %u had finished after that: none was sent, "
                "or its answer was not awaited.",
                cpu, entry.writable ? "writable" : "readable", name_of(revocation->page).text,
                frame, when, revocation->event.cpu, describe(revocation), cpu);
            if (breach->culprit.where == 0)
                breach->culprit.where = revocation->event.where;
            breach->evidence = (struct timeline_entry){model->event->tick, cpu, .culprit = true,
                                                       .is_tlb_entry = true};
            snprintf(breach->evidence.text, sizeof breach->evidence.text,
                     "TLB still holds %s: frame %u%s", name_of(revocation->page).text, frame,
                     entry.writable ? " W" : "");
            return;
        }
    }
}

bool shows_wrong_bytes(const struct model *model, const struct moment *at)
{
    return model->frames[at->frame].contents != at->page->content->expected &&
           !at->page->content->is_unspecified &&
           model->event->arguments[3] != WRITER_SOFTWARE_RACED;
}

void reject_wrong_load(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct content *content = at->page->content;
    uint32_t before = model->thread->changes_before;
    uint64_t value = model->event->arguments[1];
    bool raced = before % 2 == 1 || before != content->changes[at->word];
    if (!raced && !(content->unknown_words >> at->word & 1) && value != content->words[at->word])
        reject(breach,
               "A load from page %s returned %#" PRIx64 ", but the page must hold %#x there.",
               name_of(at->page).text, value, content->words[at->word]);
}

static uint64_t due_result(const struct thread_model *thread)
{
    return thread->in_step ? thread->expected : VM_OK;
}

/* A missing error is found when the step ends. */
uint64_t undue_error(const struct model *model)
{
    uint64_t result = model->event->arguments[1];
    if (model->settings.justifies_errors && error_is_justified(model, result))
        return VM_OK;
    return result != due_result(model->thread) ? result : VM_OK;
}

void reject_undue_error(const struct model *model, struct breach *breach)
{
    const struct thread_model *thread = model->thread;
    uint64_t result = model->event->arguments[1];
    const char *hint = "";
    breach->is_shortage = result == VM_NO_SWAP || result == VM_IO_ERROR;
    if (result == VM_NO_FRAME)
        hint = " Not every frame is pinned. Was a pin or a frame leaked, or is a frame only busy "
               "and worth waiting for?";
    else if (result == VM_NO_SWAP)
        hint = " Swap has room for every page that needs it. Was a slot leaked, or given to a "
               "page that needs none?";
    reject_hook(breach, thread->entry.arguments[0], "returned %s for page %s where %s was due.%s",
                result_name(result), thread->first != NULL ? name_of(thread->first).text : "(none)",
                result_name(due_result(thread)), hint);
}
