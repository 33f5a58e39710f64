/* Disk transfers: write-backs, page-ins and read(). What a disk holds is read from its image. */
#include "judge/model.h"

/* A PTE may be present and even have D set, if a store has come since the hook cleared D. */
static void check_frame_is_still(struct judge *judge, uint32_t frame)
{
    ARRAY_FOR_EACH (mapper, &judge->frames[frame].mappers)
        if ((*mapper)->pte & PTE_DIRTY &&
            (*mapper)->dirty_since < current_thread(judge)->entered_at)
            violation(judge, RULE_SHOOTDOWN_ORDER,
                      "The write-back of frame %u started while the PTE of page %s was still "
                      "present with D set. A store during the write would go unnoticed: first "
                      "unmap the page or clear D, then shoot it down, then write.",
                      frame, name_of(*mapper).text);
    tlbs_check_frame(judge, frame, NULL, RULE_SHOOTDOWN_ORDER, "the frame's write-back started");
}

static void check_block_is_its_own(struct judge *judge, const struct transfer *transfer)
{
    ARRAY_FOR_EACH (resident, &judge->frames[transfer->frame].residents)
        if ((*resident)->goes_to_file && (*resident)->block == transfer->block)
            return;
    violation(judge, RULE_LOST_WRITE,
              "Frame %u was written to block %u of the file disk. Only a page of a shared file "
              "mapping may go there, and only to its own block.",
              transfer->frame, transfer->block);
}

static void write_starts(struct judge *judge, const struct transfer *transfer)
{
    struct frame_model *model = &judge->frames[transfer->frame];
    check_frame_is_still(judge, transfer->frame);
    if (transfer->disk == FILE_DISK)
        check_block_is_its_own(judge, transfer);
    if (!model->touched && judge->settings.forbid_needless_writes)
        violation(judge, RULE_NEEDLESS_WRITE,
                  "Frame %u was written to disk although page %s has not changed since it was last "
                  "loaded or written. It could have been dropped with no I/O.",
                  transfer->frame,
                  model->residents.count > 0 ? model->residents.items[0]->name : "(none)");
    frame_look(judge, transfer->frame);
    model->touched = model->changing;

    uint64_t *facts = judge->finding.facts;
    facts[FACT_WRITES]++;
    facts[transfer->disk == SWAP_DISK ? FACT_SWAP_WRITES : FACT_FILE_WRITES]++;
    facts[FACT_DAEMON_WRITES] += judge->event->thread == DAEMON_THREAD;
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

static void read_starts(struct judge *judge, struct transfer *transfer)
{
    struct virtual_page_model *target = read_target(current_thread(judge), transfer);
    transfer->target = target;
    if (target != NULL && target->content->home != transfer->frame)
        ARRAY_FOR_EACH (mapper, &judge->frames[transfer->frame].mappers)
            violation(judge, RULE_PINNED_PAGE,
                      "The block for page %s was read into frame %u, which holds page %s. Each "
                      "page of a read() must keep its frame until its own block has arrived there.",
                      name_of(target).text, transfer->frame, name_of(*mapper).text);
    if (target != NULL && target->content->home == transfer->frame)
        content_becomes_writable(judge, target, transfer->frame, "read() into");
    else
        frame_is_reused(judge, transfer->frame, "refilled from disk");
    if (target == NULL)
        judge->finding.facts[transfer->disk == SWAP_DISK ? FACT_SWAP_READS : FACT_FILE_READS]++;
}

void on_disk_start(struct judge *judge)
{
    const uint64_t *arguments = judge->event->arguments;
    struct transfer *transfer = &current_thread(judge)->transfer;
    if (transfer->active || arguments[0] > FILE_DISK ||
        arguments[1] >= (arguments[0] == SWAP_DISK ? SLOT_MAX : FILE_BLOCKS))
        forged(judge);
    if (is_decided(judge) || !frame_is_owned(judge, arguments[2], "used for a disk transfer"))
        return;
    *transfer = (struct transfer){.disk = (enum disk)arguments[0],
                                  .block = (uint32_t)arguments[1],
                                  .frame = (uint32_t)arguments[2],
                                  .start = judge->event->tick,
                                  .is_write = arguments[3] != 0};
    if (transfer->disk == SWAP_DISK && !judge->slots[transfer->block].taken)
        violation(judge, RULE_SWAP_ACCOUNTING, "Swap slot %u was %s although it is not allocated.",
                  transfer->block, transfer->is_write ? "written" : "read");
    if (transfer->is_write)
        write_starts(judge, transfer);
    else
        read_starts(judge, transfer);
    transfer->active = true;
    judge->frames[transfer->frame].transfers++;
    if (transfer->disk == SWAP_DISK)
        judge->slots[transfer->block].transfers++;
}

static void write_ends(struct judge *judge, const struct transfer *transfer, bool succeeded)
{
    contents_t written =
        judge->witness->block(judge->witness->context, transfer->disk, transfer->block);
    judge->frames[transfer->frame].written_at = judge->event_count;
    judge->frames[transfer->frame].touched |= !succeeded;
    current_thread(judge)->waited = true;
    if (transfer->disk == FILE_DISK) {
        judge->blocks[transfer->block] = written;
    } else if (succeeded) {
        contents_t old = judge->slots[transfer->block].contents;
        judge->slots[transfer->block].contents = written;
        if (old != CONTENTS_NONE)
            copy_is_gone(judge, old, transfer->block, "overwritten");
    }
}

static void page_read_ends(struct judge *judge, const struct transfer *transfer)
{
    struct frame_model *model = &judge->frames[transfer->frame];
    frame_look(judge, transfer->frame);
    if (transfer->target == NULL)
        return;
    struct content *content = transfer->target->content;
    model->touched = true;
    content->unknown_words = UINT32_MAX;
    if (content->home != transfer->frame)
        content_gets_home(judge, content, transfer->frame);
}

void on_disk_end(struct judge *judge)
{
    struct thread_model *thread = current_thread(judge);
    struct transfer *transfer = &thread->transfer;
    if (!transfer->active) {
        forged(judge);
        return;
    }
    bool succeeded = judge->event->arguments[0] != 0;
    transfer->active = false;
    thread->hit_disk_error |= !succeeded;
    judge->frames[transfer->frame].transfers--;
    if (transfer->disk == SWAP_DISK)
        judge->slots[transfer->block].transfers--;
    if (transfer->is_write)
        write_ends(judge, transfer, succeeded);
    else if (succeeded)
        page_read_ends(judge, transfer);
}

void read_ends(struct judge *judge, const struct thread_model *thread)
{
    uint32_t block = (uint32_t)(thread->entry.arguments[3] >> 32);
    for (uint32_t i = 0; i < thread->count; i++) {
        const struct content *content = thread->first[i].content;
        contents_t found =
            content->home != NO_FRAME ? frame_look(judge, content->home) : content->expected;
        if (found != judge->witness->block(judge->witness->context, FILE_DISK, block + i))
            violation(judge, RULE_LOST_WRITE,
                      "vm_read returned VM_OK, but page %s does not hold block %u of the file.",
                      name_of(&thread->first[i]).text, block + i);
    }
}
