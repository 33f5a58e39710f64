/* pagelab sim */
#include "cli/experimenting.h"
#include "sim/simulate.h"

static bool perform(const struct provided *provided, const struct submission *submission,
                    struct experiment *experiment, struct buffer *console, struct error *error)
{
    if (!experiment_is_opt(experiment))
        return simulate(provided, submission, experiment, console, error);
    ARRAY_FOR_EACH (run, &experiment->runs)
        experiment_run_opt(experiment, run);
    return true;
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    return experiment_command(arguments, perform, status, error);
}

COMMAND(.name = "sim", .position = 21, .run = run, .operands = {"PATH"},
        .summary = "Runs one policy over a reference string or trace on the host, beside OPT.",
        .options = {EXPERIMENT_OPTIONS("a policy in student/, such as clock, or opt")});
