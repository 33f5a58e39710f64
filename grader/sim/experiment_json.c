#include "base/json.h"
#include "sim/experiment.h"

#define SCHEMA 1

static void set_figures(json_t *object, const struct paging_run *run)
{
    json_set_count(object, "frames", run->frames);
    json_set_count(object, "faults", run->counts.faults);
    json_set_count(object, "writebacks", run->counts.writebacks);
    json_set_count(object, "opt_faults", run->opt_faults);
    if (run->seconds >= 0)
        json_object_set_new(object, "seconds", json_real(run->seconds));
}

static json_t *list_faults(const struct trace *trace, const struct paging_run *run)
{
    json_t *faults = json_array();
    char *const *labels = trace->labels.items;
    ARRAY_FOR_EACH (fault, &run->faults)
        json_array_append_new(
            faults,
            json_pack("{sI ss ss? sI}", "reference", (json_int_t)fault->reference + 1, "page",
                      labels[REFERENCE_PAGE(trace->references.items[fault->reference])], "victim",
                      fault->victim != PAGE_NONE ? labels[fault->victim] : NULL, "frame",
                      (json_int_t)fault->frame));
    return faults;
}

static json_t *list_curve(const struct experiment *experiment)
{
    json_t *curve = json_array();
    ARRAY_FOR_EACH (run, &experiment->runs) {
        json_t *point = json_object();
        set_figures(point, run);
        json_array_append_new(curve, point);
    }
    return curve;
}

static json_t *describe(const struct experiment *experiment)
{
    const struct paging_run *last = &experiment->runs.items[experiment->runs.count - 1];
    json_t *result = json_object();
    json_set_count(result, "schema", SCHEMA);
    json_set_text(result, "policy", "%s", experiment->settings.boot.policy);
    json_set_count(result, "tick_every", experiment->settings.tick_every);
    json_set_count(result, "tau", experiment->settings.boot.tau);
    json_set_count(result, "seed", experiment->seed);
    json_set_count(result, "references", experiment->trace->count);
    json_set_count(result, "pages", experiment->trace->labels.count);
    set_figures(result, last);
    if (experiment_is_curve(experiment))
        json_object_set_new(result, "curve", list_curve(experiment));
    if (experiment->lists_faults)
        json_object_set_new(result, "each_fault", list_faults(experiment->trace, last));
    if (experiment->trace->reading != NULL)
        json_set_text(result, "read_as", "%s", experiment->trace->reading);
    return result;
}

void experiments_write_json(const experiment_list *experiments, struct buffer *text)
{
    OWNED_JSON result = describe(&experiments->items[experiments->count - 1]);
    OWNED_JSON all = json_array();
    ARRAY_FOR_EACH (experiment, experiments)
        json_array_append_new(all, describe(experiment));
    if (experiments->count > 1)
        json_object_set(result, "policies", all);
    json_write(result, true, text);
}
