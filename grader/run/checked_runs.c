#include "run/checked_runs.h"

#include "base/text.h"

#include <string.h>

/* A test that is not marked for it gets a checked run only to explain a failure, if that is quick.
 */
static bool is_wanted(const struct grading *grading, const struct test_job *job)
{
    const struct outcome *own = job->outcomes[ROLE_SUBMISSION];
    const struct test_verdict *result = job->result;
    if (own->unwritten[0] != '\0' || result->status == STATUS_ERROR)
        return false;
    return job->test->is_checked || (result->status == STATUS_FAIL && !own->is_stuck &&
                                     grading->assignment->suite.rubric.marking == MARKING_CARRY);
}

static void note_unchecked(struct test_job *job, const char *message)
{
    ARRAY_PUSH(&job->findings, (struct finding){NOTE_UNCHECKED, .message = copy_string(message)});
}

bool checked_runs_begin(struct grading *grading, struct test_job *job, bool *is_due,
                        struct error *error)
{
    *is_due = false;
    if (!is_wanted(grading, job))
        return true;
    if (!kernels_build_checked(&grading->kernels, error))
        return false;
    job->kernel = grading->kernels.checked;
    job->checking =
        (struct checking){.is_on = true, .only_explains = job->result->status != STATUS_PASS};
    *is_due = job->kernel.folder != NULL;
    if (!*is_due)
        note_unchecked(job, "The checked build does not compile or link, perhaps for its size. So "
                            "no race or bad index was looked for. This costs nothing.");
    return true;
}

static void take_findings(struct test_job *job, struct outcome *outcome)
{
    ARRAY_FOR_EACH (finding, &outcome->findings)
        ARRAY_PUSH(&job->findings, TAKE(*finding));
    for (size_t i = 0; i < COUNT_OF(outcome->racing); i++)
        job->racing[i / HOLD_AT_MAX][i % HOLD_AT_MAX] = (uint32_t)outcome->racing[i];
}

bool checked_runs_take(const struct grading *grading, struct test_job *job, struct outcome *outcome)
{
    bool has_passed = !job->checking.only_explains;
    /* The bad index may be a right one into an open array. The next run tells. */
    if (outcome->open_arrays & ~job->checking.open_arrays) {
        job->checking.open_arrays |= outcome->open_arrays;
        return true;
    }
    if (job->checked_runs == 0)
        take_findings(job, outcome);
    /* The checks themselves take stack and time, and the plain build had enough of both. */
    if (has_passed && (outcome->has_overflowed_stack || outcome->is_over_budget)) {
        note_unchecked(job, "The checked build ran out of stack or time, which your own build did "
                            "not. So the rest of that run was not checked. This costs nothing.");
    } else if (outcome->rule != RULE_NONE && (has_passed || outcome->has_bad_index)) {
        verdict_overrule(job->result, job->test, outcome, &job->checking, grading->submission);
        return false;
    }
    if (!has_passed || job->checked_runs == COUNT_OF(job->racing) || job->racing[0][0] == 0)
        return false;
    memcpy(job->checking.hold_at, job->racing[job->checked_runs++], sizeof job->checking.hold_at);
    return true;
}
