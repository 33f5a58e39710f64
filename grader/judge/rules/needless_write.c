/* Only a page that has changed is written. */
#include "judge/rule.h"

/* A kernel may mark the buffer of a read() dirty before the disk has answered, or refused. */
static bool may_count_as_dirty(const struct content *content, const struct frame_model *frame)
{
    return content->reads > 0 || content->is_unspecified || content->read_at > frame->written_at;
}

void rule_needless_write(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind != MOMENT_WRITE_BACK || !model->settings.forbid_needless_writes)
        return;
    const struct frame_model *frame = &model->frames[at->frame];
    if (frame->touched)
        return;
    ARRAY_FOR_EACH (resident, &frame->residents)
        if (may_count_as_dirty(*resident, frame))
            return;
    breach->note = NOTE_NEEDLESS_WRITE;
    reject(breach,
           "Frame %u was written to disk although page %s has not changed since it was last "
           "loaded or written. It could have been dropped with no I/O.",
           at->frame, frame->residents.count > 0 ? frame->residents.items[0]->name : "(none)");
}
