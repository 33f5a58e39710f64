/* Disk transfers: write-backs, page-ins and read(). What a disk holds is read from its image. */
#include "judge/model/updates.h"

static void write_starts(struct model *model, const struct transfer *transfer)
{
    struct frame_model *state = &model->frames[transfer->frame];
    ANNOUNCE(model, MOMENT_WRITE_BACK, .frame = transfer->frame);
    frame_look(model, transfer->frame);
    state->touched = state->changing;

    uint64_t *facts = model->outcome.facts;
    facts[FACT_WRITES]++;
    facts[transfer->disk == SWAP_DISK ? FACT_SWAP_WRITES : FACT_FILE_WRITES]++;
    facts[FACT_DAEMON_WRITES] += model->event->thread == DAEMON_THREAD;
}

/* The page of the thread's read() that this block is meant for, if any. */
static struct virtual_page_model *read_target(const struct thread_model *thread,
                                              const struct transfer *transfer)
{
    uint64_t offset = transfer->block - (thread->entry.arguments[3] >> 32);
    if (!is_in(thread, HOOK_READ) || transfer->disk != FILE_DISK || offset >= thread->count)
        return NULL;
    return &thread->first[offset];
}

static void read_starts(struct model *model, struct transfer *transfer)
{
    const struct virtual_page_model *target = transfer->target;
    if (target != NULL && target->content->home == transfer->frame)
        content_becomes_writable(model, target, transfer->frame, "read() into");
    else
        frame_is_reused(model, transfer->frame, "refilled from disk");
    if (target == NULL)
        model->outcome.facts[transfer->disk == SWAP_DISK ? FACT_SWAP_READS : FACT_FILE_READS]++;
}

void on_disk_start(struct model *model)
{
    const uint64_t *arguments = model->event->arguments;
    struct transfer *transfer = &model->thread->transfer;
    if (transfer->active || arguments[0] > FILE_DISK ||
        arguments[1] >= (arguments[0] == SWAP_DISK ? SLOT_MAX : FILE_BLOCKS))
        forged(model);
    if (is_decided(model) || !frame_is_used(model, arguments[2], "used for a disk transfer"))
        return;
    *transfer = (struct transfer){.disk = (enum disk)arguments[0],
                                  .block = (uint32_t)arguments[1],
                                  .frame = (uint32_t)arguments[2],
                                  .start = model->event->tick,
                                  .is_write = arguments[3] != 0};
    transfer->target = transfer->is_write ? NULL : read_target(model->thread, transfer);
    ANNOUNCE(model, MOMENT_TRANSFER, .frame = transfer->frame);
    if (transfer->is_write)
        write_starts(model, transfer);
    else
        read_starts(model, transfer);
    transfer->active = true;
    model->frames[transfer->frame].transfers++;
    if (transfer->disk == SWAP_DISK)
        model->slots[transfer->block].transfers++;
}

static void write_ends(struct model *model, const struct transfer *transfer, bool succeeded)
{
    contents_t written =
        model->witness->block(model->witness->context, transfer->disk, transfer->block);
    model->frames[transfer->frame].written_at = model->event_count;
    model->frames[transfer->frame].touched |= !succeeded;
    model->thread->waited = true;
    /* What becomes of a page that vm_unmap cannot write to its file is left free. */
    ARRAY_FOR_EACH (resident, &model->frames[transfer->frame].residents)
        if (!succeeded && is_in(model->thread, HOOK_UNMAP) && (*resident)->users == 0)
            (*resident)->goes_to_file = false;
    if (transfer->disk == FILE_DISK) {
        model->blocks[transfer->block] = written;
    } else if (succeeded) {
        contents_t old = model->slots[transfer->block].contents;
        model->slots[transfer->block].contents = written;
        if (old != CONTENTS_NONE)
            ANNOUNCE(model, MOMENT_COPY_LOST, .slot = transfer->block, .contents = old,
                     .how = "overwritten");
    }
}

static void page_read_ends(struct model *model, const struct transfer *transfer)
{
    struct frame_model *state = &model->frames[transfer->frame];
    frame_look(model, transfer->frame);
    if (transfer->target == NULL)
        return;
    struct content *content = transfer->target->content;
    state->touched = true;
    content->unknown_words = UINT32_MAX;
    if (content->home != transfer->frame)
        content_gets_home(model, content, transfer->frame);
}

void on_disk_end(struct model *model)
{
    struct thread_model *thread = model->thread;
    struct transfer *transfer = &thread->transfer;
    if (!transfer->active) {
        forged(model);
        return;
    }
    bool succeeded = model->event->arguments[0] != 0;
    transfer->active = false;
    if (!succeeded)
        model->transfer_failed_at = model->event_count;
    model->frames[transfer->frame].transfers--;
    if (transfer->disk == SWAP_DISK)
        model->slots[transfer->block].transfers--;
    if (transfer->is_write)
        write_ends(model, transfer, succeeded);
    else if (succeeded)
        page_read_ends(model, transfer);
}
