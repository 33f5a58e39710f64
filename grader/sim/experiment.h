/* One policy on one trace, for each number of frames in a range: what replay and sim both do. */
#pragma once

#include "base/buffer.h"
#include "sim/harness/exchange.h"
#include "suite/test_file.h"
#include "trace/trace.h"

#define LISTED_REFERENCES_MAX 1000000
#define EXACT_LRU "exact-lru"

struct paging_run {
    uint32_t frames;
    struct paging_counts counts;
    uint64_t opt_faults;
    struct ties ties;
    double seconds;                  /* CPU time of the run alone; negative if it was not timed */
    ARRAY(struct page_fault) faults; /* if experiment_keeps_faults */
};

struct experiment {
    const struct trace *trace;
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

/* Whether a frame more than in the run before has brought more faults. */
bool experiment_is_anomaly(const struct experiment *experiment, const struct paging_run *run);

/* Fill in the runs as OPT or exact LRU would make them. Only OPT lists its faults. */
bool experiment_run_opt(struct experiment *experiment, struct error *error);
bool experiment_run_lru(struct experiment *experiment, struct error *error);

/* The same runs, with none made yet. */
struct experiment experiment_like(const struct experiment *other, const char *policy);

void experiment_free(struct experiment *experiment);

/* Several policies on one trace. */
typedef ARRAY(struct experiment) experiment_list;
#define OWNED_EXPERIMENTS __attribute__((cleanup(experiments_free))) experiment_list
void experiments_free(experiment_list *experiments);

/* docs/simulator.md shows them. */
void experiments_write_text(const experiment_list *experiments, struct buffer *text);
void experiments_write_json(const experiment_list *experiments, struct buffer *text);
bool experiments_write_html(const experiment_list *experiments, const char *home,
                            struct buffer *text, struct error *error);
