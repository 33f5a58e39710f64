#include "run/run_tests.h"

#include "base/text.h"
#include "run/scheduler.h"
#include "score/points.h"
#include "suite/steps.h"

static bool check_test(const struct assignment *assignment, const struct test *test, uint64_t seed,
                       struct error *error)
{
    OWNED char *program = NULL;
    struct plan plan = {0};
    bool ok = test->program_source != NULL
                  ? program_build(&assignment->provided, test->program_name, test->program_source,
                                  &program, error)
                  : plan_compile(test, &test->machine, seed, &plan, error);
    plan_free(&plan);
    return ok;
}

bool run_check_request(const struct assignment *assignment, const struct run_request *request,
                       struct error *error)
{
    size_t chosen = 0;
    if (request->suite == SUITE_HIDDEN && !assignment->suite.has_hidden)
        return fail(error, BLAME_INPUT, "there are no hidden tests in %s",
                    assignment->tests_folder);
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        if (!run_chooses(request, entry))
            continue;
        if (!check_test(assignment, &entry->test, request->seed, error))
            return false;
        chosen++;
    }
    return chosen > 0 ||
           fail(error, BLAME_INPUT, "no test matches \"%s\"; `pagelab list` shows the names",
                request->only != NULL ? request->only : "*");
}

void run_start_servers(struct assignment *assignment, const struct run_request *request)
{
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        if (run_chooses(request, entry))
            fork_servers_start(&assignment->servers, &assignment->provided,
                               entry->test.machine.boot.cpus);
}

static void list_tests(const struct assignment *assignment, const struct run_request *request,
                       struct results *results)
{
    results->seed = request->seed;
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        const struct test *test = &entry->test;
        if (run_chooses(request, entry))
            ARRAY_PUSH(&results->tests,
                       (struct test_verdict){copy_string(test->name), copy_string(test->part),
                                             copy_string(test->about),
                                             .is_hidden = test->is_hidden});
    }
}

/* A test's hash is of all that its verdict depends on, and nothing that only weighs it. */
static void add_jobs(struct grading *grading, struct results *results)
{
    const struct assignment *assignment = grading->assignment;
    struct hasher tests = hasher_start();
    results->has_hashes = true;
    results->hashes =
        (struct source_hashes){submission_hash(grading->submission),
                               submission_hash(&assignment->reference), .tools = assignment->tools};
    struct digest both =
        DIGEST({.text = results->hashes.submission.hex}, {.text = results->hashes.reference.hex});
    ARRAY_FOR_EACH (result, &results->tests) {
        const struct test *test = &suite_find(&assignment->suite, result->name)->test;
        result->hash = DIGEST({.text = both.hex}, {.text = assignment->tools.hex},
                              {.text = test->hash.hex}, {.number = test_seed(test, results->seed)});
        hasher_add_text(&tests, test->hash.hex);
        ARRAY_PUSH(&grading->jobs, (struct test_job){.test = test, .result = result});
    }
    results->hashes.tests = hasher_finish(&tests);
}

static void add_replay(const struct grading *grading, const struct test_job *job)
{
    OWNED_BUFFER command = {0};
    buffer_add_text(&command, "pagelab debug ");
    text_add_shell_word(&command, grading->request->path);
    buffer_format(&command, " %s", job->test->name);
    /* Other users can read a command line, and a shell keeps it. Only the default is no secret. */
    if (job->test->is_hidden && grading->request->seed == DEFAULT_SEED)
        buffer_format(&command, " --seed %d", DEFAULT_SEED);
    else if (job->test->is_hidden)
        buffer_add_text(&command, " --secret-seed");
    if (grading->assignment->tests_were_named) {
        buffer_add_text(&command, " --tests ");
        text_add_shell_word(&command, grading->assignment->tests_folder);
    }
    if (grading->assignment->reference_was_named) {
        buffer_add_text(&command, " --reference ");
        text_add_shell_word(&command, grading->assignment->reference_folder);
    }
    text_set(&job->result->replay, "%s", command.data);
}

/* The others name the first test as their cause, so a report shows the error once. */
static void fail_all(struct results *results, const char *message)
{
    ARRAY_FOR_EACH (test, &results->tests) {
        test_decide(test, STATUS_FAIL, RULE_BUILD, message);
        if (test != results->tests.items)
            test->cause = copy_string(results->tests.items->name);
    }
}

static bool build_and_run(struct grading *grading, struct results *results, struct error *error)
{
    /* Bochs and GDB start while the compiler works. */
    size_t width = grading->request->jobs;
    if (!grading->request->boots_nothing) {
        run_start_servers(grading->assignment, grading->request);
        if (!scheduler_add_gdbs(grading, width < grading->jobs.count ? width : grading->jobs.count,
                                error))
            return false;
    }
    if (!kernel_build(&grading->assignment->provided, grading->submission, &grading->kernel,
                      error)) {
        if (error->blame == BLAME_SUBMISSION)
            fail_all(results, error->message);
        return error->blame == BLAME_SUBMISSION;
    }
    if (!scheduler_run(grading, error))
        return false;
    ARRAY_FOR_EACH (job, &grading->jobs)
        if (job->result->status == STATUS_FAIL)
            add_replay(grading, job);
    return true;
}

bool run_tests(struct assignment *assignment, const struct submission *submission,
               const struct run_request *request, struct results *results, struct error *error)
{
    struct grading grading = {
        .assignment = assignment, .submission = submission, .request = request};
    strings_add_all(&results->warnings, &submission->warnings);
    list_tests(assignment, request, results);
    add_jobs(&grading, results);
    bool ok = build_and_run(&grading, results, error);
    grading_free(&grading);
    points_give(results, &assignment->suite);
    return ok;
}

void run_no_tests(const struct assignment *assignment, const struct run_request *request,
                  const char *reason, struct results *results)
{
    list_tests(assignment, request, results);
    fail_all(results, reason);
    points_give(results, &assignment->suite);
}
