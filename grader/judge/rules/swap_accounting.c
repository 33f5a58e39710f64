/* Frames and slots have one owner each, and are all free at the end. */
#include "judge/rule.h"

static void check_slot_event(const struct model *model, struct breach *breach)
{
    uint32_t slot = (uint32_t)model->event->arguments[0];
    uint32_t total = model->settings.swap_slots;
    bool takes = model->event->kind == PROBE_SLOT_TAKE;
    if (takes && slot == UINT32_MAX && model->slots_taken < total)
        reject(breach, "slot_take returned SLOT_NONE although only %u of the %u slots are in use.",
               model->slots_taken, total);
    else if (takes && slot != UINT32_MAX && slot >= total)
        reject(breach, "slot_take returned slot %u, but swap has %u slots.", slot, total);
    else if (takes && slot < total && model->slots[slot].taken)
        reject(breach, "slot_take returned slot %u, which is already in use.", slot);
    if (breach->message != NULL) {
        breach->function = "slot_take";
        breach->stack_misleads = true;
    } else if (!takes && (slot >= total || !model->slots[slot].taken))
        reject(breach,
               "Swap slot %d was freed although it is not in use: freed twice, or never allocated.",
               (int)slot);
    else if (!takes && model->slots[slot].transfers > 0)
        reject(breach, "Swap slot %u was freed while a disk transfer on it is still under way.",
               slot);
}

static void check_lost_copy(const struct model *model, const struct moment *at,
                            struct breach *breach)
{
    ARRAY_FOR_EACH (each, &model->contents) {
        const struct content *content = *each;
        if (content->expected == at->contents && content->home == NO_FRAME && content->users > 0 &&
            !has_copy(model, content, NO_FRAME))
            reject(breach,
                   "Swap slot %u was %s while it held the only copy of page %s, which is still in "
                   "use.",
                   at->slot, at->how, content->name);
    }
}

static void reject_leak(struct breach *breach, const char *what, uint32_t number, uint64_t where)
{
    if (reject(breach, "%s %u was never freed by the code that allocated it.", what, number))
        breach->culprit = (struct culprit){where, THREAD_UNKNOWN, breach->culprit.cpu};
}

static void check_nothing_leaked(const struct model *model, struct breach *breach)
{
    for (uint32_t frame = 0; frame < model->settings.frames; frame++)
        if (model->frames[frame].taken)
            reject_leak(breach, "Every process has exited, but frame", frame,
                        model->frames[frame].taken_where);
    for (uint32_t slot = 0; slot < model->settings.swap_slots; slot++)
        if (model->slots[slot].taken)
            reject_leak(breach, "Every process has exited, but swap slot", slot,
                        model->slots[slot].taken_where);
    uint64_t pages = model->event->arguments[0];
    if (pages > 0 &&
        reject(breach,
               "Every process has exited, but page_destroy was never called for %" PRIu64
               " of their pages. The kernel would run out of pages in the end.",
               pages))
        breach->function = hook_name(HOOK_UNMAP);
    if (breach->message != NULL)
        breach->note = NOTE_LEAK;
}

/* A hook wrongly found no frame. With no other hook at work, a frame that has no page is why. */
static void check_no_frame_is_lost(const struct model *model, struct breach *breach)
{
    /* A page that waits to be copied may lie in a frame that no PTE has led to yet. */
    ARRAY_FOR_EACH (content, &model->contents)
        if ((*content)->users > 0 && (*content)->unshared_at == UINT64_MAX)
            return;
    for (uint32_t i = 0; i < THREAD_MAX; i++)
        if (i != model->event->thread && model->threads[i].in_hook)
            return;
    OWNED char *what = format_string("%s returned VM_NO_FRAME, but the unused frame",
                                     hook_name(model->event->arguments[0]));
    for (uint32_t frame = 0; frame < model->settings.frames; frame++) {
        bool is_used = false;
        ARRAY_FOR_EACH (resident, &model->frames[frame].residents)
            is_used |= (*resident)->users > 0;
        if (model->frames[frame].taken && !is_used)
            reject_leak(breach, what, frame, model->frames[frame].taken_where);
    }
    breach->is_shortage = breach->message != NULL;
    if (breach->is_shortage)
        breach->function = hook_name(model->event->arguments[0]);
}

void rule_swap_accounting(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct event *event = model->event;
    const struct transfer *transfer = &model->thread->transfer;
    uint64_t error = at->kind == MOMENT_HOOK_RESULT ? undue_error(model) : VM_OK;
    if (error == VM_NO_FRAME)
        check_no_frame_is_lost(model, breach);
    else if (error == VM_NO_SWAP && model->thread->hit_full_swap)
        reject_undue_error(model, breach);
    else if (at->kind == MOMENT_EVENT &&
             (event->kind == PROBE_SLOT_TAKE || event->kind == PROBE_SLOT_FREE))
        check_slot_event(model, breach);
    else if (at->kind == MOMENT_COPY_LOST)
        check_lost_copy(model, at, breach);
    else if (at->kind == MOMENT_END && event->kind == PROBE_ALL_EXITED)
        check_nothing_leaked(model, breach);
    else if (at->kind == MOMENT_FRAME_USE && !model->frames[at->frame].taken)
        reject(
            breach,
            "Frame %u was %s although it is free, so frame_allocate can give it to someone else.",
            at->frame, at->how);
    else if (at->kind == MOMENT_TRANSFER && transfer->disk == SWAP_DISK &&
             !model->slots[transfer->block].taken)
        reject(breach, "Swap slot %u was %s although it is not allocated.", transfer->block,
               transfer->is_write ? "written" : "read");
    else if (at->kind == MOMENT_ARRIVAL)
        ARRAY_FOR_EACH (mapper, &model->frames[at->frame].mappers)
            if ((*mapper)->content != at->page->content && (*mapper)->pte & PTE_WRITABLE)
                reject(breach,
                       "Frame %u was mapped for page %s while page %s can still store to it.",
                       at->frame, name_of(at->page).text, name_of(*mapper).text);
}
