/* A new page shows nothing of what its frame held before. */
#include "judge/rule.h"

void rule_zeroed_frame(const struct model *model, const struct moment *at, struct breach *breach)
{
    if (at->kind == MOMENT_ARRIVAL && at->page->content->is_fresh && shows_wrong_bytes(model, at))
        reject(breach,
               "Page %s is new, but frame %u was mapped for it without being all zeros. The "
               "process can read what was left there.",
               name_of(at->page).text, at->frame);
    else if (at->kind == MOMENT_LOAD && at->page->content->changes[at->word] == 0)
        reject_wrong_load(model, at, breach);
}
