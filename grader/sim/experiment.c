#include "sim/experiment.h"

#include "trace/locality.h"
#include "trace/opt.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { TABLE_REFERENCES_MAX = 60, TABLE_FRAMES_MAX = 16 };

bool experiment_is_curve(const struct experiment *experiment)
{
    return experiment->settings.most_frames > experiment->settings.boot.frames;
}

bool experiment_is_opt(const struct experiment *experiment)
{
    return strcmp(experiment->settings.boot.policy, "opt") == 0;
}

bool experiment_has_table(const struct experiment *experiment)
{
    return !experiment_is_curve(experiment) &&
           strcmp(experiment->settings.boot.policy, EXACT_LRU) != 0 &&
           experiment->trace->count <= TABLE_REFERENCES_MAX &&
           experiment->settings.boot.frames <= TABLE_FRAMES_MAX;
}

bool experiment_keeps_faults(const struct experiment *experiment)
{
    return experiment->lists_faults || experiment_has_table(experiment);
}

/* OPT knows only pages. A page takes its victim's frame, or else the lowest free one. */
static void add_faults(const struct trace *trace, const uint32_t *outcomes, struct paging_run *run)
{
    OWNED uint32_t *frame_of = allocate(trace->labels.count * sizeof *frame_of);
    uint32_t used = 0;
    for (uint32_t i = 0; i < trace->count; i++) {
        if (outcomes[i] == OUTCOME_HIT)
            continue;
        struct page_fault fault = outcomes[i] == OUTCOME_FREE_FRAME
                                      ? (struct page_fault){i, PAGE_NONE, used++}
                                      : (struct page_fault){i, outcomes[i], frame_of[outcomes[i]]};
        frame_of[REFERENCE_PAGE(trace->references.items[i])] = fault.frame;
        ARRAY_PUSH(&run->faults, fault);
    }
}

bool experiment_is_anomaly(const struct experiment *experiment, const struct paging_run *run)
{
    return run > experiment->runs.items && run->counts.faults > run[-1].counts.faults;
}

typedef bool curve_maker(const struct trace *trace, uint32_t least, uint32_t most,
                         struct paging_counts *counts, struct error *error);

static bool run_curve(struct experiment *experiment, curve_maker *make, struct error *error)
{
    size_t count = experiment->runs.count;
    OWNED struct paging_counts *counts = allocate(count * sizeof *counts);
    clock_t start = clock();
    bool ok = make(experiment->trace, experiment->settings.boot.frames,
                   experiment->settings.most_frames, counts, error);
    for (size_t i = 0; i < count; i++) {
        experiment->runs.items[i].counts = counts[i];
        experiment->runs.items[i].seconds =
            (double)(clock() - start) / CLOCKS_PER_SEC / (double)count;
    }
    return ok;
}

bool experiment_run_opt(struct experiment *experiment, struct error *error)
{
    const struct trace *trace = experiment->trace;
    if (experiment_keeps_faults(experiment)) {
        OWNED uint32_t *outcomes = allocate(trace->count * sizeof *outcomes);
        opt_run(trace->references.items, trace->count, experiment->settings.boot.frames, outcomes);
        add_faults(trace, outcomes, experiment->runs.items);
    }
    return run_curve(experiment, opt_curve, error);
}

bool experiment_run_lru(struct experiment *experiment, struct error *error)
{
    return run_curve(experiment, lru_curve, error);
}

struct experiment experiment_like(const struct experiment *other, const char *policy)
{
    struct experiment experiment = {other->trace, other->settings, other->seed,
                                    .lists_faults = other->lists_faults};
    snprintf(experiment.settings.boot.policy, POLICY_NAME_SIZE, "%s", policy);
    for (uint32_t frames = other->settings.boot.frames; frames <= other->settings.most_frames;
         frames++)
        ARRAY_PUSH(&experiment.runs, (struct paging_run){.frames = frames, .seconds = -1});
    return experiment;
}

void experiments_free(experiment_list *experiments)
{
    ARRAY_FOR_EACH (experiment, experiments)
        experiment_free(experiment);
    free(experiments->items);
}

void experiment_free(struct experiment *experiment)
{
    ARRAY_FOR_EACH (run, &experiment->runs)
        free(run->faults.items);
    free(experiment->runs.items);
}
