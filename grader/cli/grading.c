#include "cli/grading.h"

#include "base/pool.h"
#include "base/text.h"
#include "suite/ini_file.h"

#include <stdlib.h>
#include <string.h>

/*
 * An appeal grades OUT/staff/FOLDER, where batch has stored its seed. A results.json anywhere else
 * may be a student's, who must not choose the workloads.
 */
static bool read_stored_seed(const char *path, uint64_t *seed)
{
    OWNED char *folder = path != NULL ? realpath(path, NULL) : NULL;
    if (folder == NULL)
        return false;
    if (text_ends_with(folder, "/student") && !text_ends_with(folder, "/staff/student"))
        *strrchr(folder, '/') = '\0';
    OWNED char *file = format_string("%s/results.json", folder);
    *strrchr(folder, '/') = '\0';
    struct error ignored;
    OWNED_JSON results = text_ends_with(folder, "/staff") ? json_read_file(file, &ignored) : NULL;
    if (json_text_is(results, "basis", "") || !json_is_integer(json_object_get(results, "seed")))
        return false;
    *seed = json_count_at(results, "seed");
    return true;
}

static bool read_seed(const struct arguments *arguments, uint64_t *seed, struct error *error)
{
    /* Other users of the host can read a command line, but not the environment. */
    const char *secret = getenv("PAGELAB_SEED");
    *seed = DEFAULT_SEED;
    if (option_text(arguments, "seed") != NULL)
        return option_number(arguments, "seed", 0, SEED_MAX, seed, error);
    if (read_stored_seed(arguments->operands[0], seed))
        return true;
    if (secret != NULL && secret[0] != '\0')
        return ini_number(secret, "PAGELAB_SEED", 0, SEED_MAX, seed, error);
    return option_text(arguments, "secret-seed") == NULL ||
           fail(error, BLAME_INPUT,
                "this run was graded on a secret seed; put it into PAGELAB_SEED. It is the field "
                "\"seed\" of the staff's results.json");
}

bool grading_read_options(const struct arguments *arguments, struct grade_request *request,
                          struct error *error)
{
    uint32_t suite = SUITE_ALL;
    uint64_t jobs = pool_default_width();
    *request =
        (struct grade_request){.path = arguments->operands[0],
                               .only = option_text(arguments, "only"),
                               .ignore_needs = option_text(arguments, "ignore-needs") != NULL};
    if (!option_choice(arguments, "suite", suite_choice_names, &suite, error) ||
        !read_seed(arguments, &request->seed, error) ||
        !option_number(arguments, "jobs", 1, POOL_WIDTH_MAX, &jobs, error))
        return false;
    request->suite = (enum suite_choice)suite;
    request->jobs = jobs;
    return true;
}

static bool check_sandbox(const struct arguments *arguments, const struct grade_request *request,
                          const struct grader *grader, struct error *error)
{
    if (option_text(arguments, "allow-unprotected") != NULL || grader_check_secrets(grader, error))
        return true;
    ARRAY_FOR_EACH (entry, &grader->suite.entries)
        if (entry->test.is_hidden && grade_chooses(request, entry))
            return fail_within(error, "refusing to run hidden tests without --allow-unprotected");
    command_warn("warning: %s", error->message);
    return true;
}

bool grading_open(const struct arguments *arguments, const struct grade_request *request,
                  struct grader *grader, struct error *error)
{
    if (!grader_open(grader, error))
        return false;
    /* Bochs starts on another CPU while the tests are read. */
    if (!request->boots_nothing)
        fork_servers_start(&grader->servers, &grader->provided, test_defaults().machine.boot.cpus);
    return grader_read_tests(grader, option_text(arguments, "tests"),
                             option_text(arguments, "reference"), error) &&
           grade_check_request(grader, request, error) &&
           check_sandbox(arguments, request, grader, error);
}
