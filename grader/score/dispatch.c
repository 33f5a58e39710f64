#include "score/dispatch.h"

#include "base/pool.h"
#include "score/expected.h"
#include "score/trial.h"

#include <string.h>
#include <time.h>

#define DRAWS_MAX 8

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* A task is an exam's index times ROLE_COUNT, plus a role. */
static void run_task(void *context, size_t task, struct buffer *output)
{
    const struct grading *grading = context;
    const struct grader *grader = grading->grader;
    const struct exam *exam = &grading->exams.items[task / ROLE_COUNT];
    enum role role = (enum role)(task % ROLE_COUNT);
    double start = seconds_now();
    struct error error;
    OWNED_TRIAL trial = {0};
    OWNED_JSON observation = NULL;
    if (trial_prepare(&trial, &grader->provided,
                      role == ROLE_SUBMISSION ? &grading->kernel : &grader->reference_kernel,
                      exam->test,
                      role == ROLE_BASELINE ? &exam->test->baseline : &exam->test->machine,
                      exam->seed, &error)) {
        trial.job.gdb = seats_find(&grading->seats, task);
        trial.job.servers = exam->first_errors[role] != NULL ? NULL : &grader->servers;
        observation = trial_run(&trial, &error);
    }
    if (observation == NULL) {
        observation = json_object();
        json_set_text(observation, "error", "%s", error.message);
    }
    json_set_count(observation, "milliseconds", (uint64_t)((seconds_now() - start) * 1000));
    json_write(observation, false, output);
}

static void forget_trials(struct exam *exam)
{
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        json_decref(exam->observations[role]);
        exam->observations[role] = NULL;
        exam->wanted[role] = exam->started[role] = false;
    }
}

static void announce(struct grading *grading, struct exam *exam)
{
    forget_trials(exam);
    grading->decided++;
    if (grading->request->progress != NULL)
        grading->request->progress(exam->result, grading->decided, grading->exams.count);
}

static const struct exam *find_exam(const struct grading *grading, const char *name)
{
    ARRAY_FOR_EACH (exam, &grading->exams)
        if (strcmp(exam->test->name, name) == 0)
            return exam;
    return NULL;
}

/* A skipped test names the test at the root of the chain, so one early bug reads as one cause. */
static void skip(struct exam *exam, const json_t *needed)
{
    const char *cause = json_text_at(needed, json_text_is(needed, "cause", "") ? "name" : "cause");
    const char *unwritten = json_text_at(needed, "unwritten");
    bool is_error = json_text_is(needed, "status", "error");
    OWNED_BUFFER message = {0};
    buffer_format(&message, "Not run, because the test %s %s", cause,
                  is_error ? "could not be judged" : "failed");
    if (unwritten[0] != '\0')
        buffer_format(&message, ": %s is not written yet", unwritten);
    buffer_add_text(&message, ".");
    verdict_set(exam->result, is_error ? "error" : "skip", json_text_at(needed, "rule"),
                message.data);
    json_set_text(exam->result, "cause", "%s", cause);
    if (unwritten[0] != '\0')
        json_set_text(exam->result, "unwritten", "%s", unwritten);
}

/* Waits for its needs in the order written, so the cause does not depend on which ends first. */
static bool needs_have_passed(struct grading *grading, struct exam *exam)
{
    for (size_t i = 0; !grading->request->ignore_needs && i < exam->test->needs.count; i++) {
        const struct exam *needed = find_exam(grading, exam->test->needs.items[i]);
        if (needed == NULL || json_text_is(needed->result, "status", "pass"))
            continue;
        if (exam_is_decided(needed)) {
            skip(exam, needed->result);
            announce(grading, exam);
        }
        return false;
    }
    return true;
}

static bool is_reference_itself(const struct grading *grading)
{
    return strcmp(submission_hash(grading->submission).hex,
                  submission_hash(&grading->grader->reference).hex) == 0;
}

static bool take_earlier(const struct grading *grading, struct exam *exam)
{
    size_t index;
    json_t *earlier;
    json_array_foreach (json_object_get(grading->request->earlier, "tests"), index, earlier) {
        if (json_text_is(earlier, "hash", json_text_at(exam->result, "hash")) &&
            (json_text_is(earlier, "status", "pass") || json_text_is(earlier, "status", "fail"))) {
            json_object_update_missing(exam->result, earlier);
            return true;
        }
    }
    return false;
}

/* Takes a stored run of the reference, or has one started. The reference needs no second boot. */
static bool want(struct grading *grading, struct exam *exam, enum role role, struct error *error)
{
    exam->wanted[role] = true;
    if (role == ROLE_SUBMISSION)
        return true;
    if (!expected_find(grading->grader, exam->test, role, exam->seed, &exam->observations[role],
                       error))
        return false;
    exam->started[role] = exam->observations[role] != NULL ||
                          (role == ROLE_REFERENCE && is_reference_itself(grading));
    return exam->started[role] || grader_build_reference(grading->grader, error);
}

static bool begin_draw(struct grading *grading, struct exam *exam, struct error *error)
{
    forget_trials(exam);
    exam->seed = trial_seed(exam->test, grading->request->seed, exam->draw);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (verdict_needs(exam->test, role) && !want(grading, exam, role, error))
            return false;
    return true;
}

static bool open_exam(struct grading *grading, struct exam *exam, struct error *error)
{
    exam->is_open = true;
    if (!take_earlier(grading, exam))
        return grading->request->boots_nothing
                   ? fail(error, BLAME_NOBODY, "%s must be run", exam->test->name)
                   : begin_draw(grading, exam, error);
    announce(grading, exam);
    return true;
}

/* Public tests first, since others need them. Then the long ones, so that none is left to the end.
 */
enum urgency { URGENCY_PUBLIC, URGENCY_LONG, URGENCY_REST, URGENCY_COUNT };

static enum urgency urgency_of(const struct test *test)
{
    if (!test->is_hidden)
        return URGENCY_PUBLIC;
    return test->program_source != NULL || test->is_ranked ? URGENCY_LONG : URGENCY_REST;
}

static bool start_trials(struct grading *grading, struct pool *pool, enum urgency urgency,
                         struct error *error)
{
    for (size_t index = 0; index < grading->exams.count && pool_has_room(pool); index++) {
        struct exam *exam = &grading->exams.items[index];
        if (urgency_of(exam->test) != urgency || exam_is_decided(exam) ||
            !(exam->is_open || needs_have_passed(grading, exam)))
            continue;
        if (!exam->is_open && !open_exam(grading, exam, error))
            return false;
        for (size_t role = 0; role < ROLE_COUNT && pool_has_room(pool) && !exam_is_decided(exam);
             role++) {
            size_t task = index * ROLE_COUNT + role;
            if (!exam->wanted[role] || exam->started[role])
                continue;
            if (!(seats_take(&grading->seats, &grading->grader->provided, task, error) &&
                  pool_start(pool, run_task, grading, task, error)))
                return false;
            exam->started[role] = true;
        }
    }
    return true;
}

static void note_observation(struct grading *grading, struct exam *exam, enum role role,
                             json_t *observation)
{
    if (role != ROLE_SUBMISSION)
        expected_keep(grading->grader, exam->test, role, exam->seed, observation);
    exam->observations[role] = json_incref(observation);
}

static bool decide_if_complete(struct grading *grading, struct exam *exam, struct error *error)
{
    json_t **observations = exam->observations;
    if (exam->wanted[ROLE_REFERENCE] && observations[ROLE_REFERENCE] == NULL &&
        observations[ROLE_SUBMISSION] != NULL && is_reference_itself(grading))
        note_observation(grading, exam, ROLE_REFERENCE, observations[ROLE_SUBMISSION]);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (exam->wanted[role] && observations[role] == NULL)
            return true;

    /* The handout has no reference, and its recorded runs are those of the first draw. */
    bool has_reference = grading->grader->reference.files.count > 0;
    bool can_draw = has_reference || !(exam->wanted[ROLE_REFERENCE] || exam->wanted[ROLE_BASELINE]);
    enum doubt doubt = verdict_doubt(exam->test, observations);
    if (doubt == DOUBT_ASK_REFERENCE && has_reference)
        return want(grading, exam, ROLE_REFERENCE, error) &&
               decide_if_complete(grading, exam, error);
    if (doubt == DOUBT_DRAW && can_draw && exam->draw + 1 < DRAWS_MAX) {
        exam->draw++;
        return begin_draw(grading, exam, error);
    }
    verdict_give(exam->result, exam->test, observations, grading->submission);
    if (exam->draw > 0)
        json_set_count(exam->result, "draw", exam->draw);
    json_object_set_new(
        exam->result, "seconds",
        json_real(json_number_at(observations[ROLE_SUBMISSION], "milliseconds") / 1000));
    announce(grading, exam);
    return true;
}

/* A second try has a Bochs of its own, which tells whether the guest or the host has ended it. */
static void note_error(struct grading *grading, struct exam *exam, enum role role,
                       const char *message)
{
    const char *first = exam->first_errors[role];
    if (first == NULL) {
        exam->first_errors[role] = copy_string(message);
        exam->started[role] = false;
        return;
    }
    OWNED char *both = format_string("%s. At the first try: %s", message, first);
    verdict_set(exam->result, "error", "", strcmp(first, message) != 0 ? both : message);
    announce(grading, exam);
}

static bool collect_trial(struct grading *grading, struct pool *pool, struct error *fatal)
{
    OWNED_BUFFER output = {0};
    struct error error = {.message = "a worker's answer cannot be read"};
    size_t task;
    bool ok = pool_collect(pool, &task, &output, &error);
    OWNED_JSON observation = ok ? json_loadb(buffer_text(&output), output.size, 0, NULL) : NULL;
    struct exam *exam = &grading->exams.items[task / ROLE_COUNT];
    bool has_error = observation == NULL || !json_text_is(observation, "error", "");
    seats_leave(&grading->seats, task, json_is_true(json_object_get(observation, "gdb_goes_on")));
    if (exam_is_decided(exam))
        return true;
    if (has_error) {
        note_error(grading, exam, (enum role)(task % ROLE_COUNT),
                   observation != NULL ? json_text_at(observation, "error") : error.message);
        return true;
    }
    note_observation(grading, exam, (enum role)(task % ROLE_COUNT), observation);
    return decide_if_complete(grading, exam, fatal);
}

bool dispatch_exams(struct grading *grading, struct error *error)
{
    struct pool pool = {.width = grading->request->jobs,
                        .has_few_tasks = grading->exams.count < grading->request->jobs};
    bool ok = true;
    while (ok && grading->decided < grading->exams.count) {
        for (enum urgency urgency = 0; ok && urgency < URGENCY_COUNT; urgency++)
            ok = start_trials(grading, &pool, urgency, error);
        if (ok && pool.count > 0)
            ok = collect_trial(grading, &pool, error);
    }
    pool_stop(&pool);
    return ok;
}
