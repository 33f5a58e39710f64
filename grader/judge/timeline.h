/* The last events before a broken rule, in words. */
#pragma once

#include "judge/model/model.h"

#define RECENT_EVENTS 48

struct recent_events {
    struct event events[RECENT_EVENTS];
    uint64_t count;
};

void timeline_remember(struct recent_events *recent, const struct event *event);
void timeline_write(const struct recent_events *recent, const struct model *model,
                    timeline_list *timeline);
