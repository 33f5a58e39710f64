/* pagelab sim */
#include "cli/experimenting.h"
#include "cli/grade_options.h"
#include "grade/home_tests.h"
#include "sim/simulate.h"
#include "sim/workloads.h"

static bool perform(const struct provided *provided, const struct submission *submission,
                    struct experiment *experiment, struct buffer *console, struct error *error)
{
    if (strcmp(experiment->settings.boot.policy, EXACT_LRU) == 0)
        return experiment_run_lru(experiment, error);
    return experiment_is_opt(experiment)
               ? experiment_run_opt(experiment, error)
               : simulate(provided, submission, experiment, console, error);
}

static bool run_workloads(const struct arguments *arguments, enum blame *status,
                          struct error *error)
{
    static const char *const others[] = {"frames",    "refs",       "trace",
                                         "addresses", "page-size",  "tick-every",
                                         "tau",       "each-fault", "format"};
    const char *policy = option_text(arguments, "policy");
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_SUBMISSION submission = {0};
    OWNED_BUFFER text = {0};
    OWNED_BUFFER console = {0};
    uint64_t seed = DEFAULT_SEED;
    bool passed = false;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (option_text(arguments, others[i]) != NULL)
            return fail(error, BLAME_INPUT, "--workload has its own settings, and takes no --%s",
                        others[i]);
    bool ok =
        option_number(arguments, "seed", 0, SEED_MAX, &seed, error) &&
        assignment_open(&assignment, error) && home_tests_read(&assignment, NULL, NULL, error) &&
        grade_options_submission(arguments->operands[0], &assignment, &submission, error) &&
        workloads_run(&assignment, &submission, policy != NULL ? policy : "own",
                      option_text(arguments, "workload"), seed, &text, &console, &passed, error);
    experiment_show_console(&console);
    *status = passed ? BLAME_NOBODY : BLAME_SUBMISSION;
    return ok && command_print(&text, error);
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    if (option_text(arguments, "workload") != NULL)
        return run_workloads(arguments, status, error);
    return experiment_command(arguments, perform, status, error);
}

COMMAND(.name = "sim", .position = 21, .run = run, .operands = {"PATH"},
        .summary = "Runs policies over a reference string or trace on the host, beside OPT.",
        .options = {
            EXPERIMENT_OPTIONS("policies in student/, opt or exact-lru, such as fifo,lru"),
            {"workload", "NAME", "all, or one such as loop: your own policy against its limits"}});
