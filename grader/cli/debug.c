/* pagelab debug */
#include "base/files.h"
#include "base/text.h"
#include "cli/grade_options.h"
#include "debug/session.h"
#include "run/kernels.h"
#include "run/search.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SCRIPT_LIMIT ((size_t)1 << 20)

/* A test's file will do as well as its name. */
static char *test_name_in(const char *word)
{
    char *name = copy_string(strrchr(word, '/') != NULL ? strrchr(word, '/') + 1 : word);
    if (text_ends_with(name, ".test"))
        *strrchr(name, '.') = '\0';
    return name;
}

static const struct test *find_test(const struct assignment *assignment, const char *name,
                                    struct error *error)
{
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        if (strcasecmp(name, entry->test.name) == 0)
            return &entry->test;
    fail(error, BLAME_INPUT, "debug takes one test, and none is named \"%s\"", name);
    return NULL;
}

/* Where the runs differ by a fault that did not happen, only its reference can be shown. */
static void aim_at_difference(const struct difference *difference, struct session *session)
{
    if (difference->index < difference->faults.count &&
        difference->faults.items[difference->index].reference == difference->reference)
        session->test_run->settings.stop_at_fault = difference->index + 1;
    else
        session->stop_at_reference = difference->reference;
}

static char *describe(const struct test_verdict *result)
{
    const struct excuse *excuse = result->excuses.items;
    if (result->status != STATUS_PASS)
        return format_string("%s fails (%s): %s", result->name, rule_names[result->rule],
                             result->message);
    if (result->excuses.count > 0)
        return format_string("%s passes with a note (%s): %s", result->name,
                             note_names[excuse->kind], excuse->message);
    return format_string("%s passes.", result->name);
}

/* The test is graded first, to learn where the run should stop. */
static bool debug(struct assignment *assignment, const struct test *test,
                  const struct grade_request *request, struct session session, enum blame *status,
                  struct error *error)
{
    OWNED_RESULTS results = {0};
    OWNED_GRADING grading;
    grading_open(&grading, assignment, session.submission, request, (struct runs){0});
    if (!grading_run(&grading, &results, error))
        return false;
    const struct test_verdict *result = results.tests.items;
    if (result->status == STATUS_ERROR || result->rule == RULE_BUILD)
        return fail(error, result->rule == RULE_BUILD ? BLAME_SUBMISSION : BLAME_HOST, "%s",
                    result->message);

    const struct ruling *ruling = &grading.marks.items->ruling;
    const struct run *graded = ruling_evidence(ruling);
    bool is_noted = result->status == STATUS_PASS && result->excuses.count > 0;
    OWNED char *verdict = describe(result);
    OWNED_TEST_RUN run = {0};
    OWNED_KERNELS kernels = {assignment, .submission = session.submission};
    OWNED_RUNS built = {0};
    struct kernel kernel;
    struct run_spec spec = {&kernel, test, test_seed(test, request->seed), graded->key};
    OWNED_TEST found = {0};
    if (test->generation.runs > 0 && graded->outcome.scenario == NULL)
        return fail(error, BLAME_INPUT,
                    "every scenario of %s passes, so there is none to show; `pagelab explore` "
                    "tries more",
                    test->name);
    if (test->generation.runs > 0 && !search_read_test(graded->outcome.scenario, &found, error))
        return false;
    spec.test = test->generation.runs > 0 ? &found : test;
    /* A harmless breach is stopped at only if nothing worse follows. */
    spec.key.excuses_waste &= !is_noted;
    if (!kernels_build(&kernels, &built.build, error) ||
        !kernels_find(&kernels, test, &(struct run){.key = spec.key}, &kernel, error) ||
        !test_run_prepare(&run, &assignment->provided, &spec, error))
        return false;
    session.test_run = &run;
    session.verdict = verdict;
    session.verdict_is_at_end = is_noted || ruling->reason == REASON_RULE ||
                                ruling->reason == REASON_CHECKED_RULE ||
                                ruling->reason == REASON_SCRIPT;
    /* A total that is too high has no one moment. */
    session.runs_at_once &= test_has_failing_step(result) || result->has_difference || is_noted;
    run.settings.replayed.trigger =
        ruling->reason == REASON_SCRIPT ? graded->outcome.rejection.trigger : 0;
    run.settings.replayed.rule = result->rule;
    run.settings.replayed.message = result->message;
    aim_at_difference(&result->difference, &session);
    *status = results_blame(&results);
    return session_run(&session, error);
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    const char *script_path = option_text(arguments, "script");
    OWNED char *name = test_name_in(arguments->operands[1]);
    OWNED_BUFFER script = {0};
    OWNED_ASSIGNMENT assignment = {0};
    struct grade_request request;
    if (!grade_options_read(arguments, &request, error) ||
        (script_path != NULL && !text_read(script_path, SCRIPT_LIMIT, &script, error)))
        return false;
    request.only = name;
    request.is_unmixed = true;
    const struct test *test = grade_options_open(arguments, &request, true, &assignment, error)
                                  ? find_test(&assignment, name, error)
                                  : NULL;
    if (test == NULL)
        return false;

    OWNED_SUBMISSION submission = {0};
    OWNED char *work = format_string("%s/student", request.path);
    OWNED char *real = realpath(folder_exists(work) ? work : request.path, NULL);
    uint32_t interpreter = 0;
    if (!option_choice(arguments, "interpreter",
                       (const char *const[]){"console", "mi", "mi2", "mi3", NULL}, &interpreter,
                       error))
        return false;
    struct session session = {.submission = &submission,
                              .editor_folder = interpreter > 0 ? real : NULL,
                              .runs_at_once = option_text(arguments, "start") == NULL,
                              .script = script_path != NULL ? buffer_text(&script) : NULL};
    return grade_options_submission(request.path, &assignment, &submission, error) &&
           debug(&assignment, test, &request, session, status, error);
}

COMMAND(.name = "debug", .position = 40, .run = run, .operands = {"PATH", "TEST"},
        .summary = "Runs one test under GDB, and stops where the rule is broken.",
        .options = {
            {"seed", "N", "the seed of the grading (default: the batch's, $PAGELAB_SEED, or 1)"},
            {"secret-seed", NULL, "stop if nothing gives the seed, instead of taking 1"},
            {"start", NULL, "wait before the first instruction instead"},
            {"script", "FILE", "run these GDB commands and quit"},
            {"interpreter", "NAME", "mi, for an editor such as VS Code"},
            {"tty", "FILE", "ignored; an editor may pass it"},
            {"allow-unprotected", NULL, "run a hidden test even if the sandbox cannot hide it"},
            TESTS_OPTIONS});
