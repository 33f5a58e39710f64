#include "run/scheduler.h"

#include "base/pool.h"
#include "base/record.h"
#include "base/text.h"
#include "machine/versions.h"
#include "run/reference_runs.h"
#include "run/test_run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define DRAWS_MAX 8

static bool is_decided(const struct test_job *job)
{
    return job->result->status != STATUS_OPEN;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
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
        role == ROLE_SUBMISSION ? &grading->kernel : &assignment->reference_kernel, job->test,
        role == ROLE_BASELINE ? &job->test->baseline : &job->test->machine, job->seed, &error);
    run.job.gdb = &job->gdbs[role];
    run.job.servers = job->first_errors[role] != NULL ? NULL : &assignment->servers;
    if (!ok || !test_run_perform(&run, &outcome, &error))
        outcome.error = copy_string(error.message);
    outcome.seconds = floor((seconds_now() - start) * 1000) / 1000;
    record_write(outcome_fields, &outcome, false, output);
}

static void forget_runs(struct test_job *job)
{
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        outcome_free(&job->store[role]);
        job->outcomes[role] = NULL;
        job->wanted[role] = job->started[role] = false;
    }
}

static void announce(struct grading *grading, struct test_job *job)
{
    forget_runs(job);
    grading->decided++;
    if (grading->request->progress != NULL)
        grading->request->progress(job->result, grading->decided, grading->jobs.count);
}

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

/* Waits for its needs in the order written, so the cause does not depend on which ends first. */
static bool needs_have_passed(struct grading *grading, struct test_job *job)
{
    for (size_t i = 0; !grading->request->ignore_needs && i < job->test->needs.count; i++) {
        const struct test_job *needed = find_job(grading, job->test->needs.items[i]);
        if (needed == NULL || needed->result->status == STATUS_PASS)
            continue;
        if (is_decided(needed)) {
            skip(job->result, needed->result);
            announce(grading, job);
        }
        return false;
    }
    return true;
}

static bool is_reference_itself(const struct grading *grading)
{
    return digests_agree(submission_hash(grading->submission),
                         submission_hash(&grading->assignment->reference));
}

/* The earlier verdict under today's wording. What is left of it has no status. */
static bool take_earlier(struct results *earlier, struct test_verdict *result)
{
    ARRAY_FOR_EACH (old, &earlier->tests) {
        if (digests_agree(old->hash, result->hash) &&
            (old->status == STATUS_PASS || old->status == STATUS_FAIL)) {
            struct test_verdict blank = *result;
            *result = *old;
            *old = blank;
            text_set(&result->part, "%s", blank.part);
            text_set(&result->about, "%s", blank.about);
            result->is_hidden = blank.is_hidden;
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
    job->seed = test_run_seed(job->test, grading->request->seed, job->result->draw);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (verdict_needs(job->test, role) && !want(grading, job, role, error))
            return false;
    return true;
}

static bool open_job(struct grading *grading, struct test_job *job, struct error *error)
{
    job->is_open = true;
    if (grading->request->earlier == NULL || !take_earlier(grading->request->earlier, job->result))
        return grading->request->boots_nothing
                   ? fail(error, BLAME_NOBODY, "%s must be run", job->test->name)
                   : begin_draw(grading, job, error);
    announce(grading, job);
    return true;
}

/* Public tests first, since others need them. Then the long ones, or one is left to the end. */
enum urgency { URGENCY_PUBLIC, URGENCY_LONG, URGENCY_REST, URGENCY_COUNT };

static enum urgency urgency_of(const struct test *test)
{
    if (!test->is_hidden)
        return URGENCY_PUBLIC;
    return test->program_source != NULL || test->is_ranked ? URGENCY_LONG : URGENCY_REST;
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
    for (size_t index = 0; index < grading->jobs.count && pool_has_room(pool); index++) {
        struct test_job *job = &grading->jobs.items[index];
        if (urgency_of(job->test) != urgency || is_decided(job) ||
            !(job->is_open || needs_have_passed(grading, job)))
            continue;
        if (!job->is_open && !open_job(grading, job, error))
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

static bool decide_if_complete(struct grading *grading, struct test_job *job, struct error *error)
{
    struct outcome **outcomes = job->outcomes;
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
    if (doubt == DOUBT_DRAW && can_draw && job->result->draw + 1 < DRAWS_MAX) {
        job->result->draw++;
        return begin_draw(grading, job, error);
    }
    verdict_give(job->result, job->test, outcomes, grading->submission);
    announce(grading, job);
    return true;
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
    job->result->draw = 0;
    test_decide(job->result, STATUS_ERROR, RULE_NONE, strcmp(first, message) != 0 ? both : message);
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

bool scheduler_run(struct grading *grading, struct error *error)
{
    struct pool pool = {.width = grading->request->jobs,
                        .has_few_tasks = grading->jobs.count < grading->request->jobs};
    bool ok = true;
    while (ok && grading->decided < grading->jobs.count) {
        for (enum urgency urgency = 0; ok && urgency < URGENCY_COUNT; urgency++)
            ok = start_runs(grading, &pool, urgency, error);
        if (ok && pool.count > 0)
            ok = collect_run(grading, &pool, error);
    }
    pool_stop(&pool);
    return ok;
}

void grading_free(struct grading *grading)
{
    ARRAY_FOR_EACH (job, &grading->jobs) {
        forget_runs(job);
        for (size_t role = 0; role < ROLE_COUNT; role++) {
            free(job->first_errors[role]);
            gdb_stop(&job->gdbs[role]);
        }
    }
    free(grading->jobs.items);
    ARRAY_FOR_EACH (gdb, &grading->idle_gdbs)
        gdb_stop(gdb);
    free(grading->idle_gdbs.items);
    kernel_free(&grading->kernel);
}
