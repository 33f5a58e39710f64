#include "run/executor.h"

#include "base/record.h"
#include "base/text.h"
#include "machine/versions.h"
#include "run/reference_runs.h"
#include "run/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* What a worker sends back. */
struct answer {
    struct outcome outcome;
    bool gdb_goes_on;
    char *error;
};

static const struct field answer_fields[] = {FIELD(answer, outcome, .inner = outcome_fields),
                                             FIELD(answer, gdb_goes_on),
                                             FIELD(answer, error, OPTIONAL),
                                             {0}};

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

/* In the worker. A second try has a Bochs of its own, in case the fork server was at fault. */
static void perform(void *context, size_t index, struct buffer *output)
{
    const struct executor *executor = context;
    const struct assignment *assignment = executor->kernels.assignment;
    const struct task *task = &executor->tasks[index];
    double start = seconds_now();
    struct error error;
    struct answer answer = {0};
    struct bench bench = {&assignment->provided,
                          task->first_error != NULL ? NULL : &assignment->servers,
                          .gdb = needs_new_gdb(task->spec.test) ? NULL : &task->gdb};
    const struct kernel *reference = &assignment->reference_kernel;
    if (!(task->spec.test->generation.runs > 0
              ? search_perform(&bench, &task->spec, task->asks_reference ? reference : NULL,
                               &answer.outcome, &error)
              : bench_run(&bench, &task->spec, &answer.outcome, &error)))
        answer.error = copy_string(error.message);
    answer.gdb_goes_on = !bench.has_lost_gdb;
    answer.outcome.seconds = floor((seconds_now() - start) * 1000) / 1000;
    /* These lists are long, and only a comparison with the reference reads them. */
    if (task->spec.test->victims != VICTIMS_REFERENCE || task->spec.key.role == ROLE_CHECKED) {
        strings_free(&answer.outcome.references);
        answer.outcome.faults.count = 0;
    }
    record_write(answer_fields, &answer, false, output);
    record_free(answer_fields, &answer);
}

bool executor_add_gdbs(struct executor *executor, size_t count, struct error *error)
{
    /* Here an unknown version ends the grading at once, instead of each test in turn. */
    const struct provided *provided = &executor->kernels.assignment->provided;
    struct version version;
    bool ok = version_of_bochs(provided->workspace, &version, error) &&
              version_of_gdb(provided->workspace, &version, error);
    while (ok && count-- > 0) {
        ARRAY_PUSH(&executor->idle_gdbs, (struct gdb){0});
        ok = gdb_start(&executor->idle_gdbs.items[executor->idle_gdbs.count - 1], provided, error);
    }
    return ok;
}

bool executor_is_running(const struct executor *executor, const struct test *test,
                         const struct run_key *key)
{
    for (size_t i = 0; executor->tasks != NULL && i < executor->pool.width; i++) {
        const struct task *task = &executor->tasks[i];
        if (task->state != TASK_NONE && task->spec.test == test &&
            (key == NULL || run_keys_agree(&task->spec.key, key)))
            return true;
    }
    return false;
}

static bool start_worker(struct executor *executor, struct task *task, struct error *error)
{
    if (executor->idle_gdbs.count == 0 && !executor_add_gdbs(executor, 1, error))
        return false;
    task->gdb = executor->idle_gdbs.items[--executor->idle_gdbs.count];
    task->state = TASK_RUNNING;
    return pool_start(&executor->pool, perform, executor, (size_t)(task - executor->tasks), error);
}

static bool is_of_reference(const struct run_key *key)
{
    return key->role == ROLE_REFERENCE || key->role == ROLE_BASELINE;
}

static struct task *find_task(const struct executor *executor, unsigned state)
{
    for (size_t i = 0; i < executor->pool.width; i++)
        if (executor->tasks[i].state == state)
            return &executor->tasks[i];
    return NULL;
}

bool executor_start(struct executor *executor, const struct run_spec *spec, struct error *error)
{
    if (executor->tasks == NULL)
        executor->tasks = allocate(executor->pool.width * sizeof *executor->tasks);
    struct task *task = checked(find_task(executor, TASK_NONE));
    struct run *run = &task->run;
    *task = (struct task){TASK_DONE, *spec, .run.key = spec->key};
    task->spec.kernel = &task->kernel;
    executor->count++;
    if (is_of_reference(&spec->key) &&
        !reference_run_find(executor->kernels.assignment, spec, &run->outcome, error))
        return false;
    run->has_outcome = run->outcome.complete;
    task->asks_reference = spec->test->generation.runs > 0 && !executor->has_no_yardstick &&
                           executor->kernels.assignment->reference.files.count > 0;
    if (task->asks_reference && !assignment_build_reference(executor->kernels.assignment, error))
        return false;
    return run->has_outcome ||
           (kernels_find(&executor->kernels, spec->test, run, &task->kernel, error) &&
            (run->state != RUN_ENDED || start_worker(executor, task, error)));
}

/* When the reference itself is graded, its own run saves a second boot. */
static void take_outcome(const struct executor *executor, struct task *task, struct outcome outcome)
{
    const struct assignment *assignment = executor->kernels.assignment;
    struct run_spec spec = task->spec;
    if (spec.key.role == ROLE_OWN && test_compares_with(spec.test, ROLE_REFERENCE) &&
        assignment_has_as_reference(assignment, executor->kernels.submission))
        spec.key.role = ROLE_REFERENCE;
    if (is_of_reference(&spec.key))
        reference_run_keep(assignment, &spec, &outcome);
    if (is_of_reference(&task->spec.key))
        outcome_keep_yardstick(&outcome);
    task->run.outcome = outcome;
    task->run.has_outcome = true;
}

static bool collect_worker(struct executor *executor, struct error *fatal)
{
    OWNED_BUFFER output = {0};
    struct answer answer = {0};
    struct error error;
    size_t index;
    if (!pool_collect(&executor->pool, &index, &output, &error) ||
        !record_parse(answer_fields, &output, "a worker's answer", &answer, &error))
        text_set(&answer.error, "%s", error.message);
    struct task *task = &executor->tasks[index];
    struct gdb gdb = TAKE(task->gdb);
    if (answer.gdb_goes_on)
        ARRAY_PUSH(&executor->idle_gdbs, gdb);
    else
        gdb_stop(&gdb);
    task->state = TASK_DONE;
    OWNED char *message = TAKE(answer.error);
    if (message == NULL)
        take_outcome(executor, task, TAKE(answer.outcome));
    record_free(answer_fields, &answer);
    if (message != NULL && task->first_error == NULL) {
        task->first_error = TAKE(message);
        return start_worker(executor, task, fatal);
    }
    if (message != NULL)
        task->run.error =
            strcmp(task->first_error, message) == 0
                ? TAKE(message)
                : format_string("%s. At the first try: %s", message, task->first_error);
    return true;
}

bool executor_collect(struct executor *executor, const struct test **test, struct run *run,
                      struct error *error)
{
    struct task *task;
    while ((task = find_task(executor, TASK_DONE)) == NULL)
        if (!collect_worker(executor, error))
            return false;
    *test = task->spec.test;
    *run = task->run;
    free(task->first_error);
    *task = (struct task){0};
    executor->count--;
    return true;
}

void executor_stop(struct executor *executor)
{
    pool_stop(&executor->pool);
    for (size_t i = 0; executor->tasks != NULL && i < executor->pool.width; i++) {
        gdb_stop(&executor->tasks[i].gdb);
        run_free(&executor->tasks[i].run);
        free(executor->tasks[i].first_error);
    }
    free(executor->tasks);
    ARRAY_FOR_EACH (gdb, &executor->idle_gdbs)
        gdb_stop(gdb);
    free(executor->idle_gdbs.items);
    kernels_free(&executor->kernels);
}
