#include "sim/experiment.h"

#include "trace/opt.h"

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
           experiment->trace.references.count <= TABLE_REFERENCES_MAX &&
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
    for (uint32_t i = 0; i < trace->references.count; i++) {
        if (outcomes[i] == OUTCOME_HIT)
            continue;
        struct page_fault fault = outcomes[i] == OUTCOME_FREE_FRAME
                                      ? (struct page_fault){i, PAGE_NONE, used++}
                                      : (struct page_fault){i, outcomes[i], frame_of[outcomes[i]]};
        frame_of[REFERENCE_PAGE(trace->references.items[i])] = fault.frame;
        ARRAY_PUSH(&run->faults, fault);
    }
}

void experiment_run_opt(const struct experiment *experiment, struct paging_run *run)
{
    const struct trace *trace = &experiment->trace;
    size_t count = trace->references.count;
    OWNED uint32_t *outcomes =
        experiment_keeps_faults(experiment) ? allocate(count * sizeof *outcomes) : NULL;
    clock_t start = clock();
    run->counts = opt_run(trace->references.items, count, run->frames, outcomes);
    run->seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (outcomes != NULL)
        add_faults(trace, outcomes, run);
}

void experiment_free(struct experiment *experiment)
{
    ARRAY_FOR_EACH (run, &experiment->runs)
        free(run->faults.items);
    free(experiment->runs.items);
    trace_free(&experiment->trace);
}
