/* Which errors of a hook the run so far justifies, in a test whose steps do not say. */
#include "judge/model/model.h"

#include "abi/syscall.h"

static bool was_pinned_since(const struct content *content, uint64_t event)
{
    return content->holds > 0 || content->released_at > event;
}

/* A page that is copied needs its own frame and another one. */
static bool may_have_to_copy(const struct thread_model *thread)
{
    bool writes = is_in(thread, HOOK_FAULT) ? thread->entry.arguments[3] != 0
                                            : thread->first->mapping->flags & MAP_WRITABLE;
    for (uint32_t i = 0; writes && i < thread->count; i++)
        if (thread->first[i].content->unshared_at > thread->entered_at)
            return true;
    return false;
}

/*
 * Nobody sees when within a hook a pin takes hold, so each page counts that was pinned at any time
 * during this call. Under a quota, the frames that a process may take can be just those.
 */
static bool lacks_frames(const struct model *model, const struct thread_model *thread)
{
    uint32_t needed = may_have_to_copy(thread);
    ARRAY_FOR_EACH (content, &model->contents)
        needed += was_pinned_since(*content, thread->entered_at);
    needed -= !is_in(thread, HOOK_FAULT); /* one of its own pages has got no frame */
    return needed >= (model->settings.has_quotas ? 1 : model->settings.frames);
}

/* A thread that has waited for another's work may pass that one's error on. */
bool error_is_justified(const struct model *model, uint64_t result)
{
    const struct thread_model *thread = model->thread;
    if (result == VM_IO_ERROR)
        return model->transfer_failed_at > thread->entered_at;
    if (result == VM_NO_SWAP)
        return model->swap_was_full_at > thread->entered_at;
    return result == VM_NO_FRAME && thread->first != NULL && lacks_frames(model, thread);
}

static bool waits_for_disk(const struct thread_model *thread)
{
    return thread->in_step && thread->step.code == STEP_DISK;
}

/* A suspended process must go on only once no other one is running. */
bool test_waits_for_itself(const struct model *model)
{
    for (size_t i = 0; i < THREAD_MAX; i++)
        if (waits_for_disk(&model->threads[i]))
            return true;
    uint32_t suspended = model->suspended_spaces & model->living_spaces;
    return suspended != 0 && suspended != model->living_spaces;
}
