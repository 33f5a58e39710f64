#include "run/needs.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const struct test_job *find_job(const struct grading *grading, const char *name)
{
    ARRAY_FOR_EACH (job, &grading->jobs)
        if (strcmp(job->test->name, name) == 0)
            return job;
    return NULL;
}

/* A skipped test names the test at the root of the chain, so one early bug reads as one cause. */
static void skip(struct test_verdict *test, const struct test_verdict *needed)
{
    bool is_error = needed->status == STATUS_ERROR;
    test->status = is_error ? STATUS_ERROR : STATUS_SKIP;
    test->rule = needed->rule;
    test->cause = copy_string(needed->cause != NULL ? needed->cause : needed->name);
    test->unwritten = needed->unwritten != NULL ? copy_string(needed->unwritten) : NULL;
    if (test->unwritten != NULL)
        text_set(&test->message, "Not run, because the test %s failed: %s is not written yet.",
                 test->cause, test->unwritten);
    else
        text_set(&test->message, "Not run, because the test %s %s.", test->cause,
                 is_error ? "could not be judged" : "failed");
}

/* It waits in the order written, so the cause does not depend on which test ends first. */
enum readiness needs_check(const struct grading *grading, const struct test_job *job)
{
    if (grading->assignment->suite.rubric.marking != MARKING_SKIP || grading->request->ignore_needs)
        return NEEDS_MET;
    ARRAY_FOR_EACH (name, &job->test->needs) {
        const struct test_job *needed = find_job(grading, *name);
        if (needed == NULL || needed->result->status == STATUS_PASS)
            continue;
        if (needed->stage != STAGE_DONE)
            return NEEDS_OPEN;
        skip(job->result, needed->result);
        return NEEDS_FAILED;
    }
    return NEEDS_MET;
}

static void place(const struct grading *grading, const struct test_job *job, bool *is_placed,
                  job_list *sorted)
{
    if (job == NULL || is_placed[job - grading->jobs.items])
        return;
    is_placed[job - grading->jobs.items] = true;
    ARRAY_FOR_EACH (name, &job->test->needs)
        place(grading, find_job(grading, *name), is_placed, sorted);
    ARRAY_PUSH(sorted, *job);
}

void needs_sort(struct grading *grading)
{
    OWNED bool *is_placed = allocate(grading->jobs.count + 1);
    job_list sorted = {0};
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
        ARRAY_FOR_EACH (job, &grading->jobs)
            if (job->test->is_hidden == is_hidden)
                place(grading, job, is_placed, &sorted);
    free(grading->jobs.items);
    grading->jobs = sorted;
}
