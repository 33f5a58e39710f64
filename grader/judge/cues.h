/* Turns what happens to the model into cues for a test's scripts. */
#pragma once

#include "judge/model/model.h"

struct cues {
    ARRAY(struct cue) waiting;
    size_t next;    /* of those */
    uint64_t count; /* of the whole run */
};

void cues_at_moment(struct cues *cues, const struct model *model, const struct moment *at);
void cues_after_event(struct cues *cues, const struct model *model);
bool cues_find_page(const struct model *model, uint64_t id, struct page_place *place);
