#include "run/run_tests.h"

#include "base/text.h"
#include "explain/notes.h"
#include "run/scheduler.h"
#include "score/charges.h"
#include "score/consequences.h"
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
    results->has_notes = true;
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
                              {.text = test->hash.hex}, {.number = test_seed(test, results->seed)},
                              {.number = assignment->suite.rubric.marking});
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

static void note_lower_bound(const struct grading *grading, struct results *results)
{
    bool is_in_doubt = false;
    ARRAY_FOR_EACH (job, &grading->jobs)
        is_in_doubt |= job->result->status == STATUS_FAIL &&
                       kernels_doubt(&grading->kernels, job->test, job->result);
    if (is_in_doubt && grading->assignment->reference.files.count == 0)
        results_add_note(results, NOTE_LOWER_BOUND,
                         "This score is a lower bound. The staff's grader runs a failed test again "
                         "with the reference's version of the files that the test is not about, "
                         "and gives its points if it passes then.",
                         NULL, false);
}

/* What depends on the verdicts of several tests. */
static void settle(const struct grading *grading, struct results *results)
{
    const struct suite *suite = &grading->assignment->suite;
    notes_gather_findings(results);
    if (suite->rubric.marking == MARKING_SKIP)
        return;
    if (run_is_whole(grading->request, suite) && grading->end == grading->jobs.count)
        charges_make(results, suite);
    consequences_trace(results, suite);
    notes_gather(results);
    note_lower_bound(grading, results);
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
    if (!kernels_build(&grading->kernels, results, error)) {
        if (error->blame == BLAME_SUBMISSION)
            fail_all(results, error->message);
        return error->blame == BLAME_SUBMISSION;
    }
    if (!scheduler_run(grading, error))
        return false;
    settle(grading, results);
    ARRAY_FOR_EACH (job, &grading->jobs)
        if ((job->result->status == STATUS_FAIL && job->result->rule != RULE_BUILD) ||
            job->result->excuses.count > 0)
            add_replay(grading, job);
    return true;
}

bool run_tests(struct assignment *assignment, const struct submission *submission,
               const struct run_request *request, struct results *results, struct error *error)
{
    struct grading grading = {.assignment = assignment,
                              .submission = submission,
                              .request = request,
                              .kernels = {assignment, .submission = submission}};
    strings_add_all(&results->warnings, &submission->warnings);
    strings_add_all(&results->warnings, &assignment->warnings);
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
