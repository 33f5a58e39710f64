/* When a write-back starts, no store can reach the frame unnoticed. */
#include "judge/rule.h"

void rule_shootdown_order(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind != MOMENT_WRITE_BACK)
        return;
    /* A PTE may be present and even have D set, if a store has come since the hook cleared D. */
    ARRAY_FOR_EACH (mapper, &model->frames[at->frame].mappers)
        if ((*mapper)->pte & PTE_DIRTY && (*mapper)->dirty_since < model->thread->entered_at)
            reject(breach,
                   "The write-back of frame %u started while the PTE of page %s was still "
                   "present with D set. A store during the write would go unnoticed: first "
                   "unmap the page or clear D, then shoot it down, then write.",
                   at->frame, name_of(*mapper).text);
    reject_stale_entries(model, at, breach, "the frame's write-back started");
}
