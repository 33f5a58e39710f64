#include "grade/grading.h"

#include "base/text.h"
#include "grade/schedule.h"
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
    return ok || test_fail(test, error);
}

bool grading_check_request(const struct assignment *assignment, const struct grade_request *request,
                           struct error *error)
{
    size_t chosen = 0;
    if (request->suite == SUITE_HIDDEN && !assignment->suite.has_hidden)
        return fail(error, BLAME_INPUT, "there are no hidden tests in %s",
                    assignment->tests_folder);
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        if (!request_chooses(request, entry))
            continue;
        if (!check_test(assignment, &entry->test, request->seed, error))
            return false;
        chosen++;
    }
    return chosen > 0 ||
           fail(error, BLAME_INPUT, "no test matches \"%s\"; `pagelab list` shows the names",
                request->only != NULL ? request->only : "*");
}

void grading_start_servers(struct assignment *assignment, const struct grade_request *request)
{
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        if (request_chooses(request, entry))
            assignment_start_servers(assignment, &entry->test);
}

static mark_list choose_tests(const struct suite *suite, const struct grade_request *request)
{
    mark_list marks = {0};
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (request_chooses(request, entry))
            ARRAY_PUSH(&marks, (struct mark){.test = &entry->test});
    marks_order(&marks);
    return marks;
}

static const char *add_replay(struct grading *grading, const struct test *test)
{
    const struct assignment *assignment = grading->assignment;
    OWNED_BUFFER command = {0};
    buffer_add_text(&command, "pagelab debug ");
    text_add_shell_word(&command, grading->request->path);
    buffer_format(&command, " %s", test->name);
    /* Other users can read a command line, and a shell keeps it. Only the default is no secret. */
    if (test->is_hidden && grading->request->seed == DEFAULT_SEED)
        buffer_format(&command, " --seed %d", DEFAULT_SEED);
    else if (test->is_hidden)
        buffer_add_text(&command, " --secret-seed");
    if (assignment->tests_were_named) {
        buffer_add_text(&command, " --tests ");
        text_add_shell_word(&command, assignment->tests_folder);
    }
    if (assignment->reference_was_named) {
        buffer_add_text(&command, " --reference ");
        text_add_shell_word(&command, assignment->reference_folder);
    }
    strings_add(&grading->replays, "%s", command.data);
    return grading->replays.items[grading->replays.count - 1];
}

/* A test's hash is of all that its runs depend on, and of nothing in the rubric. */
void grading_open(struct grading *grading, struct assignment *assignment,
                  const struct submission *submission, const struct grade_request *request,
                  struct runs known)
{
    const struct suite *suite = &assignment->suite;
    struct digest reference = submission_hash(&assignment->reference);
    *grading = (struct grading){
        assignment,
        request,
        known,
        DIGEST({.text = submission_hash(submission).hex}, {.text = assignment->tools.hex}),
        {suite, scheme_of(&suite->rubric), &grading->runs, submission, &assignment->provided.stubs,
         .has_reference = assignment->reference.files.count > 0, .may_mix = !request->is_unmixed,
         .fails_fast = request->fails_fast, .is_whole = request_is_whole(request, suite)},
        .marks = choose_tests(suite, request)};
    grading->marker.scheme.skips &= !request->ignore_needs;
    if (!digests_agree(known.build.hash, grading->build_hash))
        runs_free(&grading->runs);
    ARRAY_FOR_EACH (mark, &grading->marks) {
        mark->hash = DIGEST({.text = grading->build_hash.hex}, {.text = reference.hex},
                            {.text = mark->test->hash.hex},
                            {.number = test_seed(mark->test, request->seed)});
        mark->replay = add_replay(grading, mark->test);
    }
}

static bool is_built(const struct grading *grading)
{
    return digests_agree(grading->runs.build.hash, grading->build_hash);
}

bool grading_mark(struct grading *grading, struct results *results)
{
    const struct assignment *assignment = grading->assignment;
    const struct submission *submission = grading->marker.submission;
    if (!is_built(grading) || !marks_conclude(&grading->marker, &grading->marks, results))
        return false;
    struct hasher tests = hasher_start();
    ARRAY_FOR_EACH (verdict, &results->tests)
        hasher_add_text(&tests, suite_find(&assignment->suite, verdict->name)->test.hash.hex);
    results->seed = grading->request->seed;
    results->has_hashes = true;
    results->hashes =
        (struct source_hashes){submission_hash(submission), submission_hash(&assignment->reference),
                               hasher_finish(&tests), assignment->tools};
    strings_add_all(&results->warnings, &submission->warnings);
    strings_add_all(&results->warnings, &assignment->warnings);
    return true;
}

bool grading_run(struct grading *grading, struct results *results, struct error *error)
{
    size_t width = grading->request->jobs;
    size_t count = grading->marks.count;
    OWNED_EXECUTOR executor = {{grading->assignment, .submission = grading->marker.submission},
                               .pool = {.width = width, .has_few_tasks = count < width}};
    OWNED_RUNS fresh = {.build.hash = grading->build_hash};
    /* Bochs and GDB start while the compiler works. */
    grading_start_servers(grading->assignment, grading->request);
    if (!executor_add_gdbs(&executor, width < count ? width : count, error) ||
        !kernels_build(&executor.kernels, &fresh.build, error))
        return false;
    if (!is_built(grading))
        grading->runs = TAKE(fresh);
    struct schedule schedule = {&executor, &grading->marker, &grading->marks, &grading->runs,
                                .request = grading->request};
    return (marks_are_void(&grading->marker) || schedule_run(&schedule, error)) &&
           (grading_mark(grading, results) ||
            fail(error, BLAME_HOST, "a test was left without a run that it needs"));
}

void grading_close(struct grading *grading)
{
    runs_free(&grading->runs);
    marks_free(&grading->marks);
    strings_free(&grading->replays);
}

void grading_refuse(const struct assignment *assignment, const struct grade_request *request,
                    const char *reason, struct results *results)
{
    OWNED_MARKS marks = choose_tests(&assignment->suite, request);
    results->seed = request->seed;
    marks_refuse(&assignment->suite, &marks, reason, results);
}
