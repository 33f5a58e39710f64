/* No PTE and no TLB entry leads to a frame that its page has left. */
#include "judge/rule.h"

static void check_reuse(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct frame_model *frame = &model->frames[at->frame];
    if (frame->transfers > 0 || (frame->mappers.count > 0 && frame->mappers.items[0]->pins > 0))
        return; /* pinned-page says more */
    ARRAY_FOR_EACH (mapper, &frame->mappers)
        reject(breach, "Frame %u was %s while the PTE of page %s still leads to it.", at->frame,
               at->how, name_of(*mapper).text);
    OWNED char *when = format_string("the frame was %s", at->how);
    reject_stale_entries(model, at, breach, when);
}

static void check_return(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct thread_model *thread = model->thread;
    OWNED char *when = format_string("%s returned", hook_name(model->event->arguments[0]));
    reject_stale_entries(model, at, breach, when);
    for (uint32_t i = 0; is_in(thread, HOOK_UNMAP) && i < thread->count; i++)
        if (thread->first[i].pte & PTE_PRESENT)
            reject(breach, "vm_unmap returned while the PTE of page %s still leads to frame %u.",
                   name_of(&thread->first[i]).text, frame_of(thread->first[i].pte));
}

void rule_stale_tlb(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind == MOMENT_FRAME_USE && at->page != NULL && !at->page->mapping->alive)
        reject(breach, "Page %s was mapped after its mapping had been removed.",
               name_of(at->page).text);
    else if (at->kind == MOMENT_ARRIVAL)
        reject_stale_entries(model, at, breach, "the frame got another page");
    else if (at->kind == MOMENT_WRITABLE)
        reject_stale_entries(model, at, breach, "the frame became writable for another page");
    else if (at->kind == MOMENT_FRAME_REUSE)
        check_reuse(model, at, breach);
    else if (at->kind == MOMENT_HOOK_RETURNS)
        check_return(model, at, breach);
}
