/* Searches a submission for broken rules, with generated scenarios and no reference. */
#pragma once

#include "explore/exploration.h"
#include "run/assignment.h"

struct explore_request {
    uint64_t seed;
    uint64_t runs;
    uint64_t seconds; /* unless it is 0, no run is started after that time */
    bool fails_fast;  /* the first finding ends the search */
    size_t jobs;
    const char *part;   /* or NULL for all */
    const char *folder; /* for the findings, or NULL */
    const char *debug;  /* the start of a command that replays one */

    /* Called after each run. */
    void (*progress)(const struct explore_request *request, const struct exploration *exploration);
};

bool explore_run(struct assignment *assignment, const struct submission *submission,
                 const struct explore_request *request, struct exploration *exploration,
                 struct error *error);
