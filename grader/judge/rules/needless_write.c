/* Only a page that has changed is written. */
#include "judge/rule.h"

void rule_needless_write(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind != MOMENT_WRITE_BACK || !model->settings.forbid_needless_writes)
        return;
    const struct frame_model *frame = &model->frames[at->frame];
    if (frame->touched)
        return;
    breach->note = NOTE_NEEDLESS_WRITE;
    reject(breach,
           "Frame %u was written to disk although page %s has not changed since it was last "
           "loaded or written. It could have been dropped with no I/O.",
           at->frame, frame->residents.count > 0 ? frame->residents.items[0]->name : "(none)");
}
