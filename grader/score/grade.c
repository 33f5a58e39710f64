#include "score/grade.h"

#include "base/text.h"
#include "score/dispatch.h"
#include "score/results.h"
#include "suite/plan.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

const char *const suite_choice_names[] = {"all", "public", "hidden", NULL};

bool grade_chooses(const struct grade_request *request, const struct suite_entry *entry)
{
    const struct test *test = &entry->test;
    if (entry->part->dropped || request->suite == (test->is_hidden ? SUITE_PUBLIC : SUITE_HIDDEN))
        return false;
    OWNED char *globs = copy_string(request->only != NULL ? request->only : "*");
    for (char *rest = globs; rest != NULL;)
        if (fnmatch(text_trim(strsep(&rest, ",")), test->name, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

static bool check_test(const struct grader *grader, const struct test *test, uint64_t seed,
                       struct error *error)
{
    OWNED char *program = NULL;
    struct plan plan = {0};
    bool ok = test->program_source != NULL ? program_build(&grader->provided, test->program_name,
                                                           test->program_source, &program, error)
                                           : plan_compile(test, &test->machine, seed, &plan, error);
    plan_free(&plan);
    return ok;
}

bool grade_check_request(const struct grader *grader, const struct grade_request *request,
                         struct error *error)
{
    size_t chosen = 0;
    if (request->suite == SUITE_HIDDEN && !grader->suite.has_hidden)
        return fail(error, BLAME_INPUT, "there are no hidden tests in %s", grader->tests_folder);
    ARRAY_FOR_EACH (entry, &grader->suite.entries) {
        if (!grade_chooses(request, entry))
            continue;
        if (!check_test(grader, &entry->test, request->seed, error))
            return false;
        chosen++;
    }
    return chosen > 0 ||
           fail(error, BLAME_INPUT, "no test matches \"%s\"; `pagelab list` shows the names",
                request->only != NULL ? request->only : "*");
}

void grade_start_servers(struct grader *grader, const struct grade_request *request)
{
    ARRAY_FOR_EACH (entry, &grader->suite.entries)
        if (grade_chooses(request, entry))
            fork_servers_start(&grader->servers, &grader->provided, entry->test.machine.boot.cpus);
}

/* Of all that a verdict depends on, and nothing that only weighs it. */
static struct digest hash_exam(const struct grading *grading, const struct exam *exam,
                               const struct digest *sources)
{
    struct hasher hasher = hasher_start();
    hasher_add_text(&hasher, sources->hex);
    hasher_add_text(&hasher, grading->grader->tools.hex);
    hasher_add_text(&hasher, exam->test->hash.hex);
    hasher_add_number(&hasher, exam->seed);
    return hasher_finish(&hasher);
}

static void add_exams(struct grading *grading, json_t *results)
{
    const struct grader *grader = grading->grader;
    struct digest submission = submission_hash(grading->submission);
    struct digest reference = submission_hash(&grader->reference);
    struct hasher sources = hasher_start();
    struct hasher tests = hasher_start();
    hasher_add_text(&sources, submission.hex);
    hasher_add_text(&sources, reference.hex);
    struct digest both = hasher_finish(&sources);
    ARRAY_FOR_EACH (entry, &grader->suite.entries) {
        const struct test *test = &entry->test;
        if (!grade_chooses(grading->request, entry))
            continue;
        struct exam exam = {.test = test, .seed = test_seed(test, grading->request->seed)};
        exam.result =
            json_pack("{ss ss ss ss si si ss}", "name", test->name, "part", test->part, "suite",
                      test->is_hidden ? "hidden" : "public", "about", test->about, "score", 0,
                      "max_score", 0, "hash", hash_exam(grading, &exam, &both).hex);
        json_array_append_new(json_object_get(results, "tests"), exam.result);
        hasher_add_text(&tests, test->hash.hex);
        ARRAY_PUSH(&grading->exams, exam);
    }
    json_object_set_new(results, "hashes",
                        json_pack("{ss ss ss ss}", "submission", submission.hex, "reference",
                                  reference.hex, "tests", hasher_finish(&tests).hex, "tools",
                                  grader->tools.hex));
}

static void add_replay(const struct grading *grading, const struct exam *exam)
{
    OWNED_BUFFER command = {0};
    buffer_add_text(&command, "pagelab debug ");
    text_add_shell_word(&command, grading->request->path);
    buffer_format(&command, " %s", exam->test->name);
    /* Other users can read a command line, and a shell keeps it. Only the default is no secret. */
    if (exam->test->is_hidden && grading->request->seed == DEFAULT_SEED)
        buffer_format(&command, " --seed %d", DEFAULT_SEED);
    else if (exam->test->is_hidden)
        buffer_add_text(&command, " --secret-seed");
    if (grading->grader->tests_were_named) {
        buffer_add_text(&command, " --tests ");
        text_add_shell_word(&command, grading->grader->tests_folder);
    }
    if (grading->grader->reference_was_named) {
        buffer_add_text(&command, " --reference ");
        text_add_shell_word(&command, grading->grader->reference_folder);
    }
    json_set_text(exam->result, "replay", "%s", command.data);
}

/* The others name the first test as their cause, so a report shows the error once. */
static void fail_build(struct grading *grading, const struct error *error)
{
    const struct exam *first = grading->exams.items;
    ARRAY_FOR_EACH (exam, &grading->exams) {
        verdict_set(exam->result, "fail", rule_names[RULE_BUILD], error->message);
        if (exam != first)
            json_set_text(exam->result, "cause", "%s", first->test->name);
    }
}

static bool run_exams(struct grading *grading, struct error *error)
{
    /* Bochs and GDB start while the compiler works. */
    size_t jobs = grading->request->jobs;
    if (!grading->request->boots_nothing) {
        grade_start_servers(grading->grader, grading->request);
        if (!seats_add(&grading->seats, &grading->grader->provided,
                       jobs < grading->exams.count ? jobs : grading->exams.count, error))
            return false;
    }
    if (!kernel_build(&grading->grader->provided, grading->submission, &grading->kernel, error)) {
        if (error->blame == BLAME_SUBMISSION)
            fail_build(grading, error);
        return error->blame == BLAME_SUBMISSION;
    }
    if (!dispatch_exams(grading, error))
        return false;
    ARRAY_FOR_EACH (exam, &grading->exams)
        if (json_text_is(exam->result, "status", "fail"))
            add_replay(grading, exam);
    return true;
}

json_t *grade_submission(struct grader *grader, const struct submission *submission,
                         const struct grade_request *request, struct error *error)
{
    struct grading grading = {.grader = grader, .submission = submission, .request = request};
    OWNED_JSON results = results_create(request->seed, &submission->warnings);
    add_exams(&grading, results);
    bool ok = run_exams(&grading, error);
    ARRAY_FOR_EACH (exam, &grading.exams)
        for (size_t role = 0; role < ROLE_COUNT; role++) {
            json_decref(exam->observations[role]);
            free(exam->first_errors[role]);
        }
    seats_free(&grading.seats);
    free(grading.exams.items);
    kernel_free(&grading.kernel);
    if (!ok)
        return NULL;
    results_score(results, &grader->suite);
    return json_incref(results);
}
