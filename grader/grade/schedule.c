#include "grade/schedule.h"

/* Public tests first. Then the long ones, or one is left to the end. */
enum urgency { URGENCY_PUBLIC, URGENCY_LONG, URGENCY_REST, URGENCY_COUNT };

static enum urgency urgency_of(const struct schedule *schedule, const struct test *test)
{
    if (!test->is_hidden || schedule->marker->fails_fast)
        return URGENCY_PUBLIC;
    bool is_long = test->program_source != NULL || test->is_ranked || test->is_checked ||
                   test->generation.runs > 0;
    return is_long ? URGENCY_LONG : URGENCY_REST;
}

static void update(struct schedule *schedule, struct mark *mark)
{
    mark_update(schedule->marker, schedule->marks, mark);
    if (mark->status != STATUS_OPEN && schedule->request->progress != NULL)
        schedule->request->progress(mark->test->name, mark->status, ++schedule->decided,
                                    schedule->marks->count);
}

/* Updates the marks that need no run but wait for another test. False if all are decided. */
static bool has_open_marks(struct schedule *schedule)
{
    bool is_any_open = false;
    for (size_t i = 0; i < marks_end(schedule->marker, schedule->marks); i++) {
        struct mark *mark = &schedule->marks->items[i];
        if (mark->status == STATUS_OPEN && mark->ruling.needed.count == 0)
            update(schedule, mark);
        is_any_open |= mark->status == STATUS_OPEN;
    }
    return is_any_open;
}

/* With `one_at_a_time`, a run of the reference is looked for only after the own run has ended. */
static bool start_runs(struct schedule *schedule, enum urgency urgency, bool one_at_a_time,
                       struct error *error)
{
    struct executor *executor = schedule->executor;
    size_t end = marks_end(schedule->marker, schedule->marks);
    for (const struct mark *mark = schedule->marks->items; mark < schedule->marks->items + end;
         mark++) {
        if (urgency_of(schedule, mark->test) != urgency)
            continue;
        ARRAY_FOR_EACH (key, &mark->ruling.needed) {
            struct run_spec spec = {.test = mark->test, .key = *key};
            bool must_wait = one_at_a_time && key->role == ROLE_REFERENCE;
            if (!executor_has_room(executor))
                return true;
            if (executor_is_running(executor, mark->test, must_wait ? NULL : key))
                continue;
            spec.seed = test_seed(mark->test, schedule->request->seed);
            if (!executor_start(executor, &spec, error))
                return false;
        }
    }
    return true;
}

static bool collect_run(struct schedule *schedule, struct error *error)
{
    const struct test *test = NULL;
    struct run run;
    if (!executor_collect(schedule->executor, &test, &run, error))
        return false;
    struct mark *mark = schedule->marks->items;
    while (mark->test != test)
        mark++;
    if (run.key.role == ROLE_MIXED && run.has_outcome)
        ruling_summarise(test, runs_of_test(schedule->runs, test->name, mark->hash), &run);
    runs_add(schedule->runs, test->name, mark->hash, run);
    update(schedule, mark);
    return true;
}

bool schedule_run(struct schedule *schedule, struct error *error)
{
    const struct kernels *kernels = &schedule->executor->kernels;
    bool is_reference = assignment_has_as_reference(kernels->assignment, kernels->submission);
    ARRAY_FOR_EACH (mark, schedule->marks)
        update(schedule, mark);
    while (has_open_marks(schedule)) {
        for (enum urgency urgency = 0; urgency < URGENCY_COUNT; urgency++)
            if (!start_runs(schedule, urgency, is_reference, error))
                return false;
        if (!collect_run(schedule, error))
            return false;
    }
    return true;
}
