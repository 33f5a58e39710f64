/* Chooses which of the runs that marking needs is started next. No verdict depends on that. */
#pragma once

#include "grade/request.h"
#include "mark/marks.h"
#include "run/executor.h"

struct schedule {
    struct executor *executor;
    const struct marker *marker;
    mark_list *marks;
    struct runs *runs; /* the marker's */
    const struct grade_request *request;
    size_t decided;
};

/* Returns when every test that counts has all of its runs. */
bool schedule_run(struct schedule *schedule, struct error *error);
