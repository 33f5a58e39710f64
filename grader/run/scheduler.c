#include "run/scheduler.h"

#include "base/pool.h"
#include "base/record.h"
#include "base/text.h"
#include "machine/versions.h"
#include "run/checked_runs.h"
#include "run/needs.h"
#include "run/reference_runs.h"
#include "run/test_run.h"
#include "score/charges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define DRAWS_MAX 8

static bool is_decided(const struct test_job *job)
{
    return job->stage == STAGE_DONE;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* GDB cannot forget. The shipped scripts set all that they read, and so can share one. */
static bool needs_new_gdb(const struct test *test)
{
    ARRAY_FOR_EACH (script, &test->scripts)
        if (!script->is_shipped)
            return true;
    return false;
}

/* A task is a job's index times ROLE_COUNT, plus a role. */
static void run_task(void *context, size_t task, struct buffer *output)
{
    const struct grading *grading = context;
    const struct assignment *assignment = grading->assignment;
    const struct test_job *job = &grading->jobs.items[task / ROLE_COUNT];
    enum role role = (enum role)(task % ROLE_COUNT);
    double start = seconds_now();
    struct error error;
    OWNED_TEST_RUN run = {0};
    OWNED_OUTCOME outcome = {0};
    bool ok = test_run_prepare(
        &run, &assignment->provided,
        role == ROLE_SUBMISSION ? &job->kernel : &assignment->reference_kernel, job->test,
        role == ROLE_BASELINE ? &job->test->baseline : &job->test->machine, job->seed, &error);
    if (job->stage == STAGE_CHECKED)
        test_run_make_checked(&run, &job->checking);
    else
        ok = ok && (role != ROLE_SUBMISSION || test_run_add_checks(&run, job->test, &error));
    if (role == ROLE_SUBMISSION && assignment->suite.rubric.marking == MARKING_CARRY)
        run.settings.about = job->test->rule;
    run.job.gdb = needs_new_gdb(job->test) ? NULL : &job->gdbs[role];
    run.job.servers = job->first_errors[role] != NULL ? NULL : &assignment->servers;
    if (!ok || !test_run_perform(&run, &outcome, &error))
        outcome.error = copy_string(error.message);
    outcome.gdb_goes_on |= run.job.gdb == NULL;
    outcome.seconds = floor((seconds_now() - start) * 1000) / 1000;
    record_write(outcome_fields, &outcome, false, output);
}

static void forget_runs(struct test_job *job)
{
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        outcome_free(&job->store[role]);
        free(TAKE(job->first_errors[role]));
        job->outcomes[role] = NULL;
        job->wanted[role] = job->started[role] = false;
    }
}

static void announce(struct grading *grading, struct test_job *job)
{
    forget_runs(job);
    job->stage = STAGE_DONE;
    if (job->findings.count > 0)
        job->result->findings = TAKE(job->findings);
    grading->decided++;
    size_t position = (size_t)(job - grading->jobs.items);
    if (grading->request->fails_fast && job->result->status == STATUS_FAIL &&
        position < grading->end)
        grading->end = position + 1;
    if (grading->request->progress != NULL)
        grading->request->progress(job->result, grading->decided, grading->jobs.count);
}

static bool is_reference_itself(const struct grading *grading)
{
    return digests_agree(submission_hash(grading->submission),
                         submission_hash(&grading->assignment->reference));
}

/* The earlier verdict under today's wording. What is left of it has no status. */
static bool take_earlier(struct results *earlier, const struct test_job *job)
{
    struct test_verdict *result = job->result;
    ARRAY_FOR_EACH (old, &earlier->tests) {
        if (digests_agree(old->hash, result->hash) &&
            (old->status == STATUS_PASS || old->status == STATUS_FAIL)) {
            struct test_verdict blank = *result;
            *result = *old;
            *old = blank;
            text_set(&result->part, "%s", blank.part);
            text_set(&result->about, "%s", blank.about);
            result->is_hidden = blank.is_hidden;
            free(TAKE(result->cause));
            charges_undo(result, job->test);
            return true;
        }
    }
    return false;
}

/* Takes a stored run of the reference, or has one started. The reference needs no second boot. */
static bool want(struct grading *grading, struct test_job *job, enum role role, struct error *error)
{
    job->wanted[role] = true;
    if (role == ROLE_SUBMISSION)
        return true;
    struct outcome *stored = &job->store[role];
    if (!reference_run_find(grading->assignment, job->test, role, job->seed, stored, error))
        return false;
    job->outcomes[role] = stored->complete ? stored : NULL;
    job->started[role] =
        stored->complete || (role == ROLE_REFERENCE && is_reference_itself(grading));
    return job->started[role] || assignment_build_reference(grading->assignment, error);
}

static bool begin_draw(struct grading *grading, struct test_job *job, struct error *error)
{
    forget_runs(job);
    job->seed = test_run_seed(job->test, grading->request->seed, job->draw);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (verdict_needs(job->test, role) && !want(grading, job, role, error))
            return false;
    return true;
}

/* After the verdict on the submission's own kernel. */
static bool try_mixture(struct grading *grading, struct test_job *job, struct error *error)
{
    job->kernel = (struct kernel){0};
    if ((job->result->status == STATUS_FAIL || job->result->is_unforced) &&
        !grading->request->is_unmixed &&
        !kernels_mix(&grading->kernels, job->test, job->result, &job->kernel, error))
        return false;
    if (job->kernel.folder == NULL) {
        announce(grading, job);
        return true;
    }
    job->stage = STAGE_MIXED;
    job->draw = 0;
    return begin_draw(grading, job, error);
}

static bool open_job(struct grading *grading, struct test_job *job, struct error *error)
{
    const struct run_request *request = grading->request;
    enum readiness readiness = needs_check(grading, job);
    if (readiness == NEEDS_OPEN)
        return true;
    if (readiness == NEEDS_FAILED ||
        (request->earlier != NULL && take_earlier(request->earlier, job))) {
        announce(grading, job);
        return true;
    }
    if (request->boots_nothing)
        return fail(error, BLAME_NOBODY, "%s must be run", job->test->name);
    if (kernels_refuse(&grading->kernels, job->test, job->result))
        return try_mixture(grading, job, error);
    job->stage = STAGE_OWN;
    job->kernel = grading->kernels.own;
    return begin_draw(grading, job, error);
}

/* Public tests first. Then the long ones, or one is left to the end. */
enum urgency { URGENCY_PUBLIC, URGENCY_LONG, URGENCY_REST, URGENCY_COUNT };

static enum urgency urgency_of(const struct grading *grading, const struct test *test)
{
    if (!test->is_hidden || grading->request->fails_fast)
        return URGENCY_PUBLIC;
    return test->program_source != NULL || test->is_ranked || test->is_checked ? URGENCY_LONG
                                                                               : URGENCY_REST;
}

bool scheduler_add_gdbs(struct grading *grading, size_t count, struct error *error)
{
    /* Here an unknown version ends the grading at once, instead of each test in turn. */
    const struct provided *provided = &grading->assignment->provided;
    struct version version;
    bool ok = version_of_bochs(provided->workspace, &version, error) &&
              version_of_gdb(provided->workspace, &version, error);
    while (ok && count-- > 0) {
        ARRAY_PUSH(&grading->idle_gdbs, (struct gdb){0});
        ok = gdb_start(&grading->idle_gdbs.items[grading->idle_gdbs.count - 1], provided, error);
    }
    return ok;
}

static bool start_runs(struct grading *grading, struct pool *pool, enum urgency urgency,
                       struct error *error)
{
    for (size_t index = 0; index < grading->end && pool_has_room(pool); index++) {
        struct test_job *job = &grading->jobs.items[index];
        if (urgency_of(grading, job->test) != urgency)
            continue;
        if (job->stage == STAGE_WAITING && !open_job(grading, job, error))
            return false;
        for (size_t role = 0; role < ROLE_COUNT && pool_has_room(pool) && !is_decided(job);
             role++) {
            size_t task = index * ROLE_COUNT + role;
            if (!job->wanted[role] || job->started[role])
                continue;
            if (grading->idle_gdbs.count == 0 && !scheduler_add_gdbs(grading, 1, error))
                return false;
            job->gdbs[role] = grading->idle_gdbs.items[--grading->idle_gdbs.count];
            if (!pool_start(pool, run_task, grading, task, error))
                return false;
            job->started[role] = true;
        }
    }
    return true;
}

static void note_outcome(struct grading *grading, struct test_job *job, enum role role,
                         struct outcome *outcome)
{
    if (role != ROLE_SUBMISSION)
        reference_run_keep(grading->assignment, job->test, role, job->seed, outcome);
    job->outcomes[role] = outcome;
}

/* On the draw of the own run. */
static bool begin_checked_run(struct test_job *job)
{
    forget_runs(job);
    job->stage = STAGE_CHECKED;
    job->wanted[ROLE_SUBMISSION] = true;
    return true;
}

static bool give_verdict(struct grading *grading, struct test_job *job, struct error *error)
{
    if (job->stage == STAGE_OWN) {
        job->result->draw = job->draw;
        verdict_give(job->result, job->test, job->outcomes, grading->submission);
        if (job->result->unwritten != NULL)
            kernels_refuse(&grading->kernels, job->test, job->result);
        bool is_due;
        return checked_runs_begin(grading, job, &is_due, error) &&
               (is_due ? begin_checked_run(job) : try_mixture(grading, job, error));
    }
    /* The reference's code was in that machine's memory, so all but the status is dropped. */
    struct test_verdict mixed = {0};
    verdict_give(&mixed, job->test, job->outcomes, grading->submission);
    kernels_conclude(&grading->kernels, job->test, mixed.status, job->result);
    record_free(test_fields, &mixed);
    announce(grading, job);
    return true;
}

static bool decide_if_complete(struct grading *grading, struct test_job *job, struct error *error)
{
    struct outcome **outcomes = job->outcomes;
    if (job->stage == STAGE_CHECKED)
        return checked_runs_take(grading, job, outcomes[ROLE_SUBMISSION])
                   ? begin_checked_run(job)
                   : try_mixture(grading, job, error);
    if (job->wanted[ROLE_REFERENCE] && outcomes[ROLE_REFERENCE] == NULL &&
        outcomes[ROLE_SUBMISSION] != NULL && is_reference_itself(grading))
        note_outcome(grading, job, ROLE_REFERENCE, outcomes[ROLE_SUBMISSION]);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (job->wanted[role] && outcomes[role] == NULL)
            return true;

    /* The handout has no reference, and its recorded runs are those of the first draw. */
    bool has_reference = grading->assignment->reference.files.count > 0;
    bool can_draw = has_reference || !(job->wanted[ROLE_REFERENCE] || job->wanted[ROLE_BASELINE]);
    enum doubt doubt = verdict_doubt(job->test, outcomes);
    if (doubt == DOUBT_ASK_REFERENCE && has_reference)
        return want(grading, job, ROLE_REFERENCE, error) && decide_if_complete(grading, job, error);
    if (doubt == DOUBT_DRAW && can_draw && job->draw + 1 < DRAWS_MAX) {
        job->draw++;
        return begin_draw(grading, job, error);
    }
    return give_verdict(grading, job, error);
}

/* A second try has a Bochs of its own, which tells whether the guest or the host has ended it. */
static void note_error(struct grading *grading, struct test_job *job, enum role role,
                       const char *message)
{
    const char *first = job->first_errors[role];
    if (first == NULL) {
        job->first_errors[role] = copy_string(message);
        job->started[role] = false;
        return;
    }
    OWNED char *both = format_string("%s. At the first try: %s", message, first);
    if (job->stage == STAGE_MIXED)
        message = "The grader failed while it ran this test with parts of the reference.";
    else if (strcmp(first, message) != 0)
        message = both;
    test_clear(job->result);
    test_decide(job->result, STATUS_ERROR, RULE_NONE, message);
    announce(grading, job);
}

static bool collect_run(struct grading *grading, struct pool *pool, struct error *fatal)
{
    OWNED_BUFFER output = {0};
    OWNED_OUTCOME outcome = {0};
    struct error error;
    size_t task;
    if (!pool_collect(pool, &task, &output, &error) ||
        !record_parse(outcome_fields, &output, "a worker's answer", &outcome, &error))
        text_set(&outcome.error, "%s", error.message);
    struct test_job *job = &grading->jobs.items[task / ROLE_COUNT];
    enum role role = (enum role)(task % ROLE_COUNT);
    struct gdb gdb = TAKE(job->gdbs[role]);
    if (outcome.gdb_goes_on)
        ARRAY_PUSH(&grading->idle_gdbs, gdb);
    else
        gdb_stop(&gdb);
    if (is_decided(job))
        return true;
    if (outcome.error != NULL) {
        note_error(grading, job, role, outcome.error);
        return true;
    }
    job->store[role] = TAKE(outcome);
    note_outcome(grading, job, role, &job->store[role]);
    return decide_if_complete(grading, job, fatal);
}

static bool has_open_jobs(const struct grading *grading)
{
    for (size_t i = 0; i < grading->end; i++)
        if (!is_decided(&grading->jobs.items[i]))
            return true;
    return false;
}

/* Also those that have ended already, so that the report does not depend on which was faster. */
static void skip_the_rest(struct grading *grading)
{
    for (size_t i = grading->end; i < grading->jobs.count; i++) {
        struct test_verdict *result = grading->jobs.items[i].result;
        const struct test_verdict *failed = grading->jobs.items[grading->end - 1].result;
        OWNED char *message = format_string("Not run, because the test %s failed.", failed->name);
        test_clear(result);
        test_decide(result, STATUS_SKIP, failed->rule, message);
        result->cause = copy_string(failed->name);
    }
}

bool scheduler_run(struct grading *grading, struct error *error)
{
    struct pool pool = {.width = grading->request->jobs,
                        .has_few_tasks = grading->jobs.count < grading->request->jobs};
    bool ok = true;
    needs_sort(grading);
    grading->end = grading->jobs.count;
    while (ok && has_open_jobs(grading)) {
        for (enum urgency urgency = 0; ok && urgency < URGENCY_COUNT; urgency++)
            ok = start_runs(grading, &pool, urgency, error);
        if (ok && pool.count > 0 && has_open_jobs(grading))
            ok = collect_run(grading, &pool, error);
    }
    pool_stop(&pool);
    skip_the_rest(grading);
    return ok;
}

void grading_free(struct grading *grading)
{
    ARRAY_FOR_EACH (job, &grading->jobs) {
        forget_runs(job);
        findings_free(&job->findings);
        for (size_t role = 0; role < ROLE_COUNT; role++)
            gdb_stop(&job->gdbs[role]);
    }
    free(grading->jobs.items);
    ARRAY_FOR_EACH (gdb, &grading->idle_gdbs)
        gdb_stop(gdb);
    free(grading->idle_gdbs.items);
    kernels_free(&grading->kernels);
}
