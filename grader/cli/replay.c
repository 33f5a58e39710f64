/* pagelab replay */
#include "sim/replay.h"
#include "build/policy_names.h"
#include "build/salvage.h"
#include "cli/experimenting.h"

#define PATIENT_REFERENCES 10000

static bool perform(const struct provided *provided, const struct submission *submission,
                    struct experiment *experiment, struct buffer *console, struct error *error)
{
    const char *policy = experiment->settings.boot.policy;
    if (experiment_is_opt(experiment))
        return fail(error, BLAME_INPUT, "no kernel can see the future: run opt with `pagelab sim`");
    if (experiment->trace->count * experiment->runs.count > PATIENT_REFERENCES)
        command_warn("each reference takes a millisecond or more in Bochs; sim is far faster");
    OWNED_KERNEL kernel = {0};
    OWNED_SOLUTION solution = {0};
    bool ok = kernel_salvage(provided, submission, &solution, &kernel, error);
    ARRAY_FOR_EACH (piece, &solution.pieces) {
        bool is_needed =
            piece->kind != PIECE_BITMAP && piece == solution_find(&solution, piece->kind, policy);
        if (ok && piece->failure != NULL && is_needed)
            ok = fail(error, BLAME_SUBMISSION, "%s", piece->failure);
        else if (ok && piece->failure != NULL)
            buffer_format(console, "warning: %s is left out: %s\n", piece->file, piece->failure);
    }
    for (size_t i = 0; ok && i < experiment->runs.count; i++) {
        struct paging_run *run = &experiment->runs.items[i];
        ok = replay_run(provided, &kernel, experiment, run, console, error);
        bool never_started = !ok && error->blame == BLAME_SUBMISSION && run->counts.faults == 0;
        if (never_started && !policy_names_include(submission, policy))
            policy_names_refuse(submission, policy, error);
    }
    return ok;
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    return experiment_command(arguments, perform, status, error);
}

COMMAND(.name = "replay", .position = 20, .run = run, .operands = {"PATH"},
        .summary = "Runs one policy over a reference string or trace in the kernel, under Bochs.",
        .options = {EXPERIMENT_OPTIONS("policies in student/, such as fifo,clock")});
