#include "cli/experimenting.h"

#include "base/text.h"
#include "run/run_tests.h"
#include "suite/machine_settings.h"
#include "trace/opt.h"

#include <stdio.h>
#include <string.h>

enum { AS_TEXT, AS_JSON };

static bool read_setting(const struct arguments *arguments, const char *name, bool is_required,
                         struct machine_settings *settings, struct error *error)
{
    const char *value = option_text(arguments, name);
    if (value != NULL)
        return machine_settings_set(settings, name, value, error);
    return !is_required ||
           fail(error, BLAME_INPUT, "%s needs --%s", arguments->command->name, name);
}

static bool read_trace(const struct arguments *arguments, struct trace *trace, struct error *error)
{
    const char *string = option_text(arguments, "refs");
    const char *path = option_text(arguments, "trace");
    if ((string == NULL) == (path == NULL))
        return fail(error, BLAME_INPUT, "%s needs either --refs or --trace",
                    arguments->command->name);
    if (string != NULL)
        return trace_parse_refs(string, trace, error);
    return trace_read(strcmp(path, "-") == 0 ? "/dev/stdin" : path, trace, error);
}

static bool read_experiment(const struct arguments *arguments, struct experiment *experiment,
                            struct error *error)
{
    struct machine_settings *settings = &experiment->settings;
    *settings = test_defaults().machine;
    settings->tick_every = 1;
    experiment->seed = DEFAULT_SEED;
    experiment->lists_faults = option_text(arguments, "each-fault") != NULL;
    if (!read_setting(arguments, "policy", true, settings, error) ||
        !read_setting(arguments, "frames", true, settings, error) ||
        !read_setting(arguments, "tick-every", false, settings, error) ||
        !read_setting(arguments, "tau", false, settings, error) ||
        !option_number(arguments, "seed", 0, SEED_MAX, &experiment->seed, error))
        return false;
    if (experiment->lists_faults && experiment_is_curve(experiment))
        return fail(error, BLAME_INPUT, "--each-fault needs one number of frames, not a range");
    if (!read_trace(arguments, &experiment->trace, error))
        return false;
    if (experiment->lists_faults && experiment->trace.references.count > LISTED_REFERENCES_MAX)
        return fail(error, BLAME_INPUT, "--each-fault takes at most %d references, not %zu",
                    LISTED_REFERENCES_MAX, experiment->trace.references.count);
    for (uint32_t frames = settings->boot.frames; frames <= settings->most_frames; frames++)
        ARRAY_PUSH(&experiment->runs, (struct paging_run){.frames = frames, .seconds = -1});
    return true;
}

static bool perform_on(const char *path, experimenter *perform, struct experiment *experiment,
                       struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_BUFFER console = {0};
    OWNED_SUBMISSION submission = {0};
    if (!assignment_open(&assignment, error) ||
        !intake_read(path, assignment.stub_folder, &submission, error))
        return false;
    bool ok = perform(&assignment.provided, &submission, experiment, &console, error);
    /* A file that fell back to its stub matters only if the run needed it. */
    for (size_t i = 0; !ok && i < submission.warnings.count; i++)
        command_warn("warning: %s", submission.warnings.items[i]);
    OWNED char *printed = text_clean(buffer_text(&console), console.size);
    if (console.size > 0)
        fprintf(stderr, "%s%s", printed, text_ends_with(printed, "\n") ? "" : "\n");
    return ok;
}

bool experiment_command(const struct arguments *arguments, experimenter *perform,
                        enum blame *status, struct error *error)
{
    static const char *const formats[] = {[AS_TEXT] = "text", [AS_JSON] = "json", NULL};
    uint32_t format = AS_TEXT;
    OWNED_EXPERIMENT experiment = {0};
    if (!option_choice(arguments, "format", formats, &format, error) ||
        !read_experiment(arguments, &experiment, error) ||
        !perform_on(arguments->operands[0], perform, &experiment, error))
        return false;
    const struct trace *trace = &experiment.trace;
    ARRAY_FOR_EACH (run, &experiment.runs)
        run->opt_faults =
            experiment_is_opt(&experiment)
                ? run->counts.faults
                : opt_run(trace->references.items, trace->references.count, run->frames, NULL)
                      .faults;
    OWNED_BUFFER text = {0};
    if (format == AS_JSON)
        experiment_write_json(&experiment, &text);
    else
        experiment_write_text(&experiment, &text);
    *status = BLAME_NOBODY;
    return command_print(&text, error);
}
