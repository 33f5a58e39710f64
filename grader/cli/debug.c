/* pagelab debug */
#include "base/text.h"
#include "cli/grading.h"
#include "debug/session.h"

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

static const struct test *find_test(const struct grader *grader, const char *name,
                                    struct error *error)
{
    ARRAY_FOR_EACH (entry, &grader->suite.entries)
        if (strcasecmp(name, entry->test.name) == 0)
            return &entry->test;
    fail(error, BLAME_INPUT, "debug takes one test, and none is named \"%s\"", name);
    return NULL;
}

/* Where the runs differ by a fault that did not happen, only its reference can be shown. */
static void aim_at_difference(const json_t *difference, struct session *session)
{
    uint64_t index = json_count_at(difference, "index");
    uint64_t reference = json_count_at(difference, "reference");
    const json_t *fault = json_array_get(json_object_get(difference, "faults"), index);
    if (fault != NULL && json_count_at(fault, "reference") == reference)
        session->trial->settings.stop_at_fault = index + 1;
    else
        session->stop_at_reference = reference;
}

static char *describe_verdict(const json_t *result)
{
    const char *name = json_text_at(result, "name");
    if (json_text_is(result, "status", "pass"))
        return format_string("%s passes.", name);
    return format_string("%s fails (%s): %s", name, json_text_at(result, "rule"),
                         json_text_at(result, "message"));
}

/* Only a violation has a backtrace or a timeline. A total that is too high has no one moment. */
static bool failed_at_one_moment(const json_t *result)
{
    static const char *const signs[] = {"backtrace", "timeline", "unwritten", "difference"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (json_object_get(result, signs[i]) != NULL)
            return true;
    return false;
}

/* The test is graded first, to learn where the run should stop. */
static bool debug(struct grader *grader, const struct test *test,
                  const struct grade_request *request, struct session session, enum blame *status,
                  struct error *error)
{
    OWNED_JSON results = grade_submission(grader, session.submission, request, error);
    const json_t *result = json_array_get(json_object_get(results, "tests"), 0);
    if (results == NULL)
        return false;
    if (json_text_is(result, "status", "error"))
        return fail(error, BLAME_HOST, "%s", json_text_at(result, "message"));

    OWNED char *verdict = describe_verdict(result);
    OWNED_TRIAL trial = {0};
    struct kernel kernel = {0};
    bool ok = kernel_build(&grader->provided, session.submission, &kernel, error) &&
              trial_prepare(
                  &trial, &grader->provided, &kernel, test, &test->machine,
                  trial_seed(test, request->seed, (uint32_t)json_count_at(result, "draw")), error);
    session.trial = &trial;
    session.verdict = verdict;
    session.runs_at_once &= failed_at_one_moment(result);
    aim_at_difference(json_object_get(result, "difference"), &session);
    *status = json_text_is(result, "status", "pass") ? BLAME_NOBODY : BLAME_SUBMISSION;
    ok = ok && session_run(&session, error);
    kernel_free(&kernel);
    return ok;
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    const char *script_path = option_text(arguments, "script");
    OWNED char *name = test_name_in(arguments->operands[1]);
    OWNED_BUFFER script = {0};
    OWNED_GRADER grader = {0};
    struct grade_request request;
    if (!grading_read_options(arguments, &request, error) ||
        (script_path != NULL && !text_read(script_path, SCRIPT_LIMIT, &script, error)))
        return false;
    request.only = name;
    request.ignore_needs = true;
    const struct test *test =
        grading_open(arguments, &request, &grader, error) ? find_test(&grader, name, error) : NULL;
    if (test == NULL)
        return false;

    struct submission submission = {0};
    struct session session = {.submission = &submission,
                              .runs_at_once = option_text(arguments, "start") == NULL,
                              .script = script_path != NULL ? buffer_text(&script) : NULL};
    bool ok = intake_read(request.path, grader.stub_folder, &submission, error);
    ARRAY_FOR_EACH (warning, &submission.warnings)
        command_warn("warning: %s", *warning);
    ok = ok && debug(&grader, test, &request, session, status, error);
    submission_free(&submission);
    return ok;
}

COMMAND(.name = "debug", .position = 40, .run = run, .operands = {"PATH", "TEST"},
        .summary = "Runs one test under GDB, and stops where the rule is broken.",
        .options = {
            {"seed", "N", "the seed of the grading (default: the batch's, $PAGELAB_SEED, or 1)"},
            {"secret-seed", NULL, "stop if nothing gives the seed, instead of taking 1"},
            {"start", NULL, "wait before the first instruction instead"},
            {"script", "FILE", "run these GDB commands and quit"},
            {"allow-unprotected", NULL, "run a hidden test even if the sandbox cannot hide it"},
            TESTS_OPTIONS});
