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
    if (breach->message != NULL)
        breach->function = hook_name(model->event->arguments[0]);
    for (uint32_t i = 0; is_in(thread, HOOK_UNMAP) && i < thread->count; i++)
        if (thread->first[i].pte & PTE_PRESENT)
            reject_hook(breach, HOOK_UNMAP,
                        "returned while the PTE of page %s still leads to frame %u.",
                        name_of(&thread->first[i]).text, frame_of(thread->first[i].pte));
}

/* While its shootdown is under way, the CPU may still be reached. That is judged when it is due. */
static bool is_being_revoked(const struct model *model, const struct virtual_page_model *page)
{
    ARRAY_FOR_EACH (revocation, &model->revocations)
        if (revocation->page == page)
            return true;
    return false;
}

static void check_switch(const struct model *model, struct breach *breach)
{
    const struct cpu_model *cpu = &model->cpus[model->event->cpu];
    uint32_t owner = cpu->owners[cpu->tag];
    if (owner != 0 && owner != cpu->space + 1)
        reject(breach,
               "CPU %u ran process %u under the tag %u, which still held the TLB entries of "
               "process %u. A tag must be flushed when it passes to another process.",
               model->event->cpu, cpu->space, cpu->tag, owner - 1);
    ARRAY_FOR_EACH (carried, &cpu->carried)
        if (carried->tag == cpu->tag && grants_more(carried->entry, carried->page->pte) &&
            !is_being_revoked(model, carried->page) &&
            reject(breach,
                   "CPU %u went back to process %u under the tag %u, which still held a %s entry "
                   "that leads page %s to frame %u. The PTE had lost that right while the process "
                   "was not running there. A shootdown must reach such a CPU too, or mark it for "
                   "a flush at the switch.",
                   model->event->cpu, cpu->space, cpu->tag,
                   carried->entry.writable ? "writable" : "readable", name_of(carried->page).text,
                   frame_of(carried->entry.physical | PTE_PRESENT)))
            breach->culprit.where = carried->revoked_where;
}

void rule_stale_tlb(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind == MOMENT_FRAME_USE && at->page != NULL && !at->page->mapping->alive &&
        at->page->split_from == 0)
        reject(breach, "Page %s was mapped after its mapping had been removed.",
               name_of(at->page).text);
    else if (at->kind == MOMENT_ARRIVAL)
        reject_stale_entries(model, at, breach, "the frame got another page");
    else if (at->kind == MOMENT_WRITABLE)
        reject_stale_entries(model, at, breach, "the frame became writable for another page");
    else if (at->kind == MOMENT_SPLIT)
        reject_stale_entries(model, at, breach, "a split made the first small PTE");
    else if (at->kind == MOMENT_SWITCH)
        check_switch(model, breach);
    else if (at->kind == MOMENT_FRAME_REUSE)
        check_reuse(model, at, breach);
    else if (at->kind == MOMENT_HOOK_RETURNS)
        check_return(model, at, breach);
}
