/* Turns what happens to the model into triggers for a test's scripts. */
#pragma once

#include "judge/model/model.h"

struct triggers {
    ARRAY(struct trigger) waiting;
    size_t next;    /* of those */
    uint64_t count; /* of the whole run */
};

void triggers_at_moment(struct triggers *triggers, const struct model *model,
                        const struct moment *at);
void triggers_after_event(struct triggers *triggers, const struct model *model);
bool triggers_find_page(const struct model *model, uint64_t id, struct page_place *place);
