#include "cli/grade_options.h"

#include "base/pool.h"
#include "base/text.h"
#include "course/store/store.h"
#include "grade/home_tests.h"
#include "suite/ini_file.h"

#include <stdlib.h>
#include <string.h>

/*
 * An appeal grades OUT/staff/FOLDER, where batch has stored its seed. A results.json anywhere else
 * may be a student's, who must not choose the workloads.
 */
static bool read_stored_seed(const char *path, bool *is_stored, uint64_t *seed, struct error *error)
{
    OWNED char *folder = path != NULL ? realpath(path, NULL) : NULL;
    if (folder == NULL)
        return true;
    if (text_ends_with(folder, "/student") && !text_ends_with(folder, "/staff/student"))
        *strrchr(folder, '/') = '\0';
    char *key = strrchr(folder, '/');
    *key++ = '\0';
    if (!text_ends_with(folder, "/staff"))
        return true;
    *strrchr(folder, '/') = '\0';
    OWNED_RESULTS results = {0};
    bool ok = store_read_results(folder, key, &results, error);
    *is_stored = ok && results.is_of_batch;
    *seed = *is_stored ? results.seed : *seed;
    return ok || !store_has_manifest(folder);
}

static bool read_seed(const struct arguments *arguments, uint64_t *seed, struct error *error)
{
    /* Other users of the host can read a command line, but not the environment. */
    const char *secret = getenv("PAGELAB_SEED");
    *seed = DEFAULT_SEED;
    if (option_text(arguments, "seed") != NULL)
        return option_number(arguments, "seed", 0, SEED_MAX, seed, error);
    bool is_stored = false;
    if (!read_stored_seed(arguments->operands[0], &is_stored, seed, error))
        return false;
    if (is_stored)
        return true;
    if (secret != NULL && secret[0] != '\0')
        return ini_number(secret, "it", 0, SEED_MAX, seed, error) ||
               fail_within(error, "PAGELAB_SEED must be a number") || fail_secretly(error);
    return option_text(arguments, "secret-seed") == NULL ||
           fail(error, BLAME_INPUT,
                "this run was graded on a secret seed; put it into PAGELAB_SEED. It is the field "
                "\"seed\" of the staff's results.json");
}

bool grade_options_read(const struct arguments *arguments, struct grade_request *request,
                        struct error *error)
{
    uint32_t suite = SUITE_ALL;
    uint64_t jobs = pool_default_width();
    *request =
        (struct grade_request){.path = arguments->operands[0],
                               .only = option_text(arguments, "only"),
                               .ignore_needs = option_text(arguments, "ignore-needs") != NULL,
                               .fails_fast = option_text(arguments, "fail-fast") != NULL};
    if (!option_choice(arguments, "suite", suite_choice_names, &suite, error) ||
        !read_seed(arguments, &request->seed, error) ||
        !option_number(arguments, "jobs", 1, POOL_WIDTH_MAX, &jobs, error))
        return false;
    request->suite = (enum suite_choice)suite;
    request->jobs = jobs;
    return true;
}

static bool check_sandbox(const struct arguments *arguments, const struct grade_request *request,
                          const struct assignment *assignment, struct error *error)
{
    if (option_text(arguments, "allow-unprotected") != NULL ||
        assignment_check_secrets(assignment, error))
        return true;
    if (request_chooses_hidden(request, &assignment->suite))
        return fail_within(error, "refusing to run hidden tests without --allow-unprotected");
    command_warn("warning: %s", error->message);
    return true;
}

bool grade_options_open(const struct arguments *arguments, const struct grade_request *request,
                        bool will_boot, struct assignment *assignment, struct error *error)
{
    if (!assignment_open(assignment, error))
        return false;
    /* Bochs starts on another CPU while the tests are read. */
    if (will_boot)
        fork_servers_start(&assignment->servers, &assignment->provided,
                           test_defaults().machine.boot.cpus);
    bool ok = home_tests_read(assignment, option_text(arguments, "tests"),
                              option_text(arguments, "reference"), error);
    ARRAY_FOR_EACH (warning, &assignment->warnings)
        command_warn("warning: %s", *warning);
    return ok && grading_check_request(assignment, request, error) &&
           check_sandbox(arguments, request, assignment, error);
}

bool grade_options_submission(const char *path, const struct assignment *assignment,
                              struct submission *submission, struct error *error)
{
    bool ok = intake_read(path, assignment->stub_folder, submission, error);
    ARRAY_FOR_EACH (warning, &submission->warnings)
        command_warn("warning: %s", *warning);
    return ok;
}
