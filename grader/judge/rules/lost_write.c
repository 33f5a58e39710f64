/* A page that loses its frame has its bytes somewhere else, and they are what it next shows. */
#include "judge/rule.h"

static void check_write_back(const struct model *model, struct breach *breach)
{
    const struct transfer *transfer = &model->thread->transfer;
    ARRAY_FOR_EACH (resident, &model->frames[transfer->frame].residents)
        if ((*resident)->goes_to_file && (*resident)->block == transfer->block)
            return;
    if (transfer->disk == FILE_DISK)
        reject(breach,
               "Frame %u was written to block %u of the file disk. Only a page of a shared file "
               "mapping may go there, and only to its own block.",
               transfer->frame, transfer->block);
}

/* Whether a store or another read() may have changed the page since this one began. */
static bool has_other_writer(const struct content *content, const struct thread_model *reader)
{
    for (size_t word = 0; word < ACTOR_MAX; word++)
        if (content->changes[word] % 2 == 1)
            return true;
    return content->reads > 1 || content->read_at > reader->entered_at ||
           content->stored_at > reader->entered_at;
}

static void check_return(const struct model *model, struct breach *breach)
{
    const struct thread_model *thread = model->thread;
    bool has_read = is_in(thread, HOOK_READ) && model->event->arguments[1] == VM_OK;
    bool has_forked = is_in(thread, HOOK_FORK) && !(thread->first->mapping->flags & MAP_SHARED);
    for (uint32_t i = 0; i < thread->count; i++) {
        const struct content *content = thread->first[i].content;
        const struct frame_model *home =
            content->home != NO_FRAME ? &model->frames[content->home] : NULL;
        uint32_t block = (uint32_t)(thread->entry.arguments[3] >> 32) + i;
        if (has_read && !has_other_writer(content, thread) &&
            (home != NULL ? home->contents : content->expected) !=
                model->witness->block(model->witness->context, FILE_DISK, block))
            reject_hook(breach, HOOK_READ,
                        "returned VM_OK, but page %s does not hold block %u of the file.",
                        name_of(&thread->first[i]).text, block);
        if (has_forked && home != NULL)
            ARRAY_FOR_EACH (mapper, &home->mappers)
                if ((*mapper)->pte & PTE_WRITABLE)
                    reject_hook(
                        breach, HOOK_FORK,
                        "returned with page %s still writable. It is private, so a store to "
                        "frame %u would now change the other process's page too.",
                        name_of(*mapper).text, content->home);
    }
}

static void check_page(const struct model *model, const struct moment *at, struct breach *breach)
{
    const struct frame_model *frame = &model->frames[at->frame];
    const struct content *own = at->page->content;
    if (at->kind == MOMENT_MOVING &&
        (is_mapped_in(&model->frames[own->home], own) || model->frames[own->home].changing))
        reject(breach,
               "Page %s was mapped to frame %u while it also lives in frame %u. Stores to one "
               "of the two are lost to the other.",
               name_of(at->page).text, at->frame, own->home);
    else if (at->kind == MOMENT_ARRIVAL && !own->is_fresh && shows_wrong_bytes(model, at))
        reject(breach,
               "Page %s was mapped to frame %u, which holds %s instead of the page's contents%s.",
               name_of(at->page).text, at->frame,
               frame->contents == CONTENTS_ZERO ? "only zeros" : "older or foreign bytes",
               frame->transfers > 0 ? ": its disk transfer has not ended" : "");
    else if (at->kind == MOMENT_RIGHTS && !(at->page->mapping->flags & MAP_WRITABLE))
        reject(breach, "Page %s is read-only, but its PTE was made writable.",
               name_of(at->page).text);
    else if (at->kind == MOMENT_UNSHARING &&
             (is_mapped_in(frame, at->content) || !has_copy(model, at->content, at->frame)))
        reject(breach,
               "Page %s was %s in frame %u, which it still shares with page %s. They are "
               "private, so it needed a copy of its own first.",
               name_of(at->page).text, at->how, at->frame, at->content->name);
    else if (at->kind == MOMENT_SPLIT &&
             at->page->split_from & ~model->event->arguments[2] & PTE_DIRTY)
        reject(breach,
               "The split gave page %s a PTE without D, though the large entry had D set when it "
               "went. Any of its pages may have been changed, also at the last moment: go by what "
               "large_unmap returns.",
               name_of(at->page).text);
    else if (at->kind == MOMENT_LOAD && own->changes[at->word] > 0)
        reject_wrong_load(model, at, breach);
}

void rule_lost_write(const struct model *model, const struct moment *at, struct breach *breach)
{
    const uint64_t *arguments = model->event->arguments;
    if (at->page != NULL)
        check_page(model, at, breach);
    else if (at->kind == MOMENT_WRITE_BACK)
        check_write_back(model, breach);
    else if (at->kind == MOMENT_HOOK_RETURNS)
        check_return(model, breach);
    else if (at->kind == MOMENT_HOME_LOST && is_needed(at->content) &&
             !has_copy(model, at->content, at->frame))
        reject(breach, "Frame %u was %s while it held the only up-to-date copy of page %s. %s.",
               at->frame, at->how, at->content->name,
               at->content->goes_to_file
                   ? "The page differs from its file, and must go back there"
                   : "It was changed, or its write failed, so it needed a write-back");
    else if (at->kind == MOMENT_EVENT &&
             (model->event->kind == PROBE_CHECK_FAILED ||
              (model->event->kind == PROBE_RESULT && arguments[1] != arguments[2])))
        reject(breach,
               "The test program loaded %#" PRIx64 " where it had stored %#" PRIx64
               " (its check at line %" PRIu64 ").",
               arguments[2], arguments[1], arguments[0]);
}
