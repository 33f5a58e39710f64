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
        ARRAY_PUSH(&job->findings,
                   (struct finding){NOTE_WARNING,
                                    .message = copy_string(
                                        "The checked build does not compile or link, perhaps "
                                        "for its size. So no race or bad index was looked for.")});
    return true;
}

/* The journal does not see a lock of inline assembly, so all that it guards would seem to race. */
static bool has_hidden_locks(const struct submission *submission)
{
    ARRAY_FOR_EACH (file, &submission->files) {
        const char *text = buffer_text(&file->text);
        if (strstr(text, "asm") != NULL &&
            (strstr(text, "xchg") != NULL || strstr(text, "\"lock") != NULL))
            return true;
    }
    return false;
}

static void take_findings(const struct grading *grading, struct test_job *job,
                          struct outcome *outcome)
{
    bool sees_races = outcome->findings.count > 0 && !has_hidden_locks(grading->submission);
    ARRAY_FOR_EACH (finding, &outcome->findings)
        if (finding->kind != NOTE_RACE || sees_races)
            ARRAY_PUSH(&job->findings, TAKE(*finding));
    for (size_t i = 0; sees_races && i < COUNT_OF(outcome->racing); i++)
        job->racing[i / HOLD_AT_MAX][i % HOLD_AT_MAX] = (uint32_t)outcome->racing[i];
}

bool checked_runs_take(const struct grading *grading, struct test_job *job, struct outcome *outcome)
{
    bool has_passed = !job->checking.only_explains;
    if (job->checked_runs == 0)
        take_findings(grading, job, outcome);
    if (outcome->rule != RULE_NONE && (has_passed || outcome->has_bad_index)) {
        verdict_overrule(job->result, job->test, outcome, &job->checking, grading->submission);
        return false;
    }
    if (!has_passed || job->checked_runs == COUNT_OF(job->racing) || job->racing[0][0] == 0)
        return false;
    memcpy(job->checking.hold_at, job->racing[job->checked_runs++], sizeof job->checking.hold_at);
    return true;
}
