#include "cli/experimenting.h"

#include "base/text.h"
#include "grade/grading.h"
#include "suite/machine_settings.h"
#include "trace/reader.h"

#include <stdio.h>
#include <string.h>

enum { AS_TEXT, AS_JSON, AS_HTML };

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
    struct trace_options options = {0};
    uint32_t choice = UINT32_MAX;
    if ((string == NULL) == (path == NULL))
        return fail(error, BLAME_INPUT, "%s needs either --refs or --trace",
                    arguments->command->name);
    if (!option_choice(arguments, "addresses", address_choice_names, &choice, error) ||
        !option_number(arguments, "page-size", 1, UINT64_MAX, &options.page_size, error))
        return false;
    options.addresses = (enum address_choice)(choice + 1);
    return string != NULL ? trace_parse_refs(string, options, trace, error)
                          : trace_read(path, options, trace, error);
}

static bool read_policies(const struct arguments *arguments, struct experiment *model,
                          experiment_list *experiments, struct error *error)
{
    OWNED char *names = copy_string(or_empty(option_text(arguments, "policy")));
    char *rest = NULL;
    for (char *name = strtok_r(names, ", ", &rest); name != NULL;
         name = strtok_r(NULL, ", ", &rest)) {
        if (!machine_settings_set(&model->settings, "policy", name, error))
            return false;
        if (model->lists_faults && strcmp(model->settings.boot.policy, EXACT_LRU) == 0)
            return fail(error, BLAME_INPUT, EXACT_LRU " only counts, so it has no --each-fault");
        ARRAY_PUSH(experiments, experiment_like(model, model->settings.boot.policy));
    }
    return experiments->count > 0 ||
           fail(error, BLAME_INPUT, "%s needs --policy", arguments->command->name);
}

static bool read_experiments(const struct arguments *arguments, struct trace *trace,
                             experiment_list *experiments, struct error *error)
{
    struct experiment model = {trace, test_defaults().machine, DEFAULT_SEED,
                               .lists_faults = option_text(arguments, "each-fault") != NULL};
    model.settings.tick_every = 1;
    if (!read_setting(arguments, "frames", true, &model.settings, error) ||
        !read_setting(arguments, "tick-every", false, &model.settings, error) ||
        !read_setting(arguments, "tau", false, &model.settings, error) ||
        !option_number(arguments, "seed", 0, SEED_MAX, &model.seed, error) ||
        !read_policies(arguments, &model, experiments, error))
        return false;
    if (model.lists_faults && experiment_is_curve(&model))
        return fail(error, BLAME_INPUT, "--each-fault needs one number of frames, not a range");
    return read_trace(arguments, trace, error) &&
           (!model.lists_faults || trace->count <= LISTED_REFERENCES_MAX ||
            fail(error, BLAME_INPUT, "--each-fault takes at most %d references, not %zu",
                 LISTED_REFERENCES_MAX, trace->count));
}

void experiment_show_console(const struct buffer *console)
{
    OWNED char *printed = text_clean(buffer_text(console), console->size);
    if (console->size > 0)
        fprintf(stderr, "%s%s", printed, text_ends_with(printed, "\n") ? "" : "\n");
}

static bool perform_all(const struct assignment *assignment, const char *path,
                        experimenter *perform, experiment_list *experiments, struct error *error)
{
    OWNED_BUFFER console = {0};
    OWNED_SUBMISSION submission = {0};
    bool ok = intake_read(path, assignment->stub_folder, &submission, error);
    ARRAY_FOR_EACH (experiment, experiments)
        ok = ok && perform(&assignment->provided, &submission, experiment, &console, error);
    /* A file that fell back to its stub matters only if the run needed it. */
    for (size_t i = 0; !ok && i < submission.warnings.count; i++)
        command_warn("warning: %s", submission.warnings.items[i]);
    experiment_show_console(&console);
    return ok;
}

static bool add_opt(experiment_list *experiments, struct error *error)
{
    OWNED_EXPERIMENT own = experiment_like(experiments->items, "opt");
    const struct experiment *opt = &own;
    ARRAY_FOR_EACH (experiment, experiments)
        opt = experiment_is_opt(experiment) ? experiment : opt;
    if (opt == &own && !experiment_run_opt(&own, error))
        return false;
    ARRAY_FOR_EACH (experiment, experiments)
        for (size_t i = 0; i < experiment->runs.count; i++)
            experiment->runs.items[i].opt_faults = opt->runs.items[i].counts.faults;
    return true;
}

bool experiment_command(const struct arguments *arguments, experimenter *perform,
                        enum blame *status, struct error *error)
{
    static const char *const formats[] = {
        [AS_TEXT] = "text", [AS_JSON] = "json", [AS_HTML] = "html", NULL};
    uint32_t format = AS_TEXT;
    OWNED_TRACE trace = {0};
    OWNED_EXPERIMENTS experiments = {0};
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_BUFFER text = {0};
    if (!option_choice(arguments, "format", formats, &format, error) ||
        !read_experiments(arguments, &trace, &experiments, error) ||
        !assignment_open(&assignment, error) ||
        !perform_all(&assignment, arguments->operands[0], perform, &experiments, error) ||
        !add_opt(&experiments, error))
        return false;
    if (format == AS_JSON)
        experiments_write_json(&experiments, &text);
    else if (format == AS_TEXT)
        experiments_write_text(&experiments, &text);
    *status = BLAME_NOBODY;
    return (format != AS_HTML ||
            experiments_write_html(&experiments, assignment.workspace.home, &text, error)) &&
           command_print(&text, error);
}
