/* A page that is pinned, or that a transfer is meant for, keeps its frame. */
#include "judge/rule.h"

static void check_unmapping(const struct model *model, const struct moment *at,
                            struct breach *breach)
{
    const struct virtual_page_model *page = at->page;
    if (page->pins > 0)
        reject(breach,
               "Page %s was unmapped from frame %u although it is pinned: %u of its pins %s not "
               "been released.",
               name_of(page).text, at->frame, page->pins, page->pins == 1 ? "has" : "have");
    for (size_t i = 0; i < THREAD_MAX; i++) {
        const struct transfer *transfer = &model->threads[i].transfer;
        if (transfer->active && transfer->target == page && transfer->frame == at->frame)
            reject(breach,
                   "Page %s was unmapped from frame %u while a read() into that frame waits for "
                   "the disk. The device will write to the frame, whoever has it by then.",
                   name_of(page).text, at->frame);
    }
}

static void check_frame(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct frame_model *frame = &model->frames[at->frame];
    const struct virtual_page_model *target = model->thread->transfer.target;
    if (at->kind == MOMENT_FRAME_REUSE && frame->transfers > 0)
        reject(breach, "Frame %u was %s while a disk transfer on it is still under way.", at->frame,
               at->how);
    ARRAY_FOR_EACH (mapper, &frame->mappers) {
        if (at->kind == MOMENT_FRAME_REUSE && (*mapper)->pins > 0)
            reject(breach, "Frame %u was %s while the PTE of the pinned page %s still leads to it.",
                   at->frame, at->how, name_of(*mapper).text);
        if (at->kind == MOMENT_TRANSFER && target != NULL && target->content->home != at->frame)
            reject(breach,
                   "The block for page %s was read into frame %u, which holds page %s. Each "
                   "page of a read() must keep its frame until its own block has arrived there.",
                   name_of(target).text, at->frame, name_of(*mapper).text);
    }
}

static void check_pins(const struct thread_model *thread, struct breach *breach)
{
    uint64_t needed =
        PTE_PRESENT | (thread->first->mapping->flags & MAP_WRITABLE ? PTE_WRITABLE : 0);
    if (thread->first->mapping->large != 0)
        reject_hook(breach, HOOK_PIN,
                    "left page %s in a superpage. A later split would unmap it for a moment, so "
                    "split before you pin.",
                    name_of(thread->first).text);
    for (const struct virtual_page_model *page = thread->first;
         page < thread->first + thread->count; page++)
        if ((page->pte & needed) != needed)
            reject_hook(breach, HOOK_PIN, "returned VM_OK, but page %s is not %s.",
                        name_of(page).text, page->pte & PTE_PRESENT ? "writable" : "present");
}

void rule_pinned_page(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind == MOMENT_UNMAPPING)
        check_unmapping(model, at, breach);
    else if (at->kind == MOMENT_FRAME_REUSE || at->kind == MOMENT_TRANSFER)
        check_frame(model, at, breach);
    else if (at->kind == MOMENT_HOOK_RETURNS && is_in(model->thread, HOOK_PIN) &&
             model->event->arguments[1] == VM_OK)
        check_pins(model->thread, breach);
}
