/* One policy on one trace, for each number of frames in a range: what replay and sim both do. */
#pragma once

#include "base/buffer.h"
#include "suite/test_file.h"
#include "trace/trace.h"

#define LISTED_REFERENCES_MAX 1000000

struct paging_run {
    uint32_t frames;
    struct paging_counts counts;
    uint64_t opt_faults;
    double seconds;                  /* CPU time of the run alone; negative if it was not timed */
    ARRAY(struct page_fault) faults; /* if experiment_keeps_faults */
};

struct experiment {
    struct trace trace;
    struct machine_settings settings; /* the range is from boot.frames to most_frames */
    uint64_t seed;
    bool lists_faults;
    ARRAY(struct paging_run) runs;
};

#define OWNED_EXPERIMENT __attribute__((cleanup(experiment_free))) struct experiment

bool experiment_is_curve(const struct experiment *experiment);
bool experiment_is_opt(const struct experiment *experiment);

/* Whether it is small enough for a frame table. */
bool experiment_has_table(const struct experiment *experiment);
bool experiment_keeps_faults(const struct experiment *experiment);

/* Fills in the run as OPT would make it. */
void experiment_run_opt(const struct experiment *experiment, struct paging_run *run);

void experiment_free(struct experiment *experiment);

/* docs/simulator.md shows both. */
void experiment_write_text(const struct experiment *experiment, struct buffer *text);
void experiment_write_json(const struct experiment *experiment, struct buffer *text);
