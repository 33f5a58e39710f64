/* Grades one submission: run/ makes the runs that mark/ asks for, until mark/ can give results. */
#pragma once

#include "grade/request.h"
#include "mark/marks.h"
#include "run/assignment.h"

/* It points into itself, so it must not move. */
struct grading {
    struct assignment *assignment;
    const struct grade_request *request;
    struct runs runs;
    struct digest build_hash;
    struct marker marker;
    mark_list marks;
    struct strings replays;
};

#define OWNED_GRADING __attribute__((cleanup(grading_close))) struct grading

/* Fails if the request chooses no test, or a chosen test has a mistake in its steps. */
bool grading_check_request(const struct assignment *assignment, const struct grade_request *request,
                           struct error *error);

/* Starts what the chosen tests will be forked from. Before forking workers, it serves them all. */
void grading_start_servers(struct assignment *assignment, const struct grade_request *request);

/* It takes over `known`, the runs of an earlier grading or none, and keeps those that still hold.
 */
void grading_open(struct grading *grading, struct assignment *assignment,
                  const struct submission *submission, const struct grade_request *request,
                  struct runs known);

/* Fills zeroed results from the runs that are there. False, with none, if they do not suffice. */
bool grading_mark(struct grading *grading, struct results *results);

/* Builds, makes the runs that are missing, and then marks. False if that could not take place. */
bool grading_run(struct grading *grading, struct results *results, struct error *error);

void grading_close(struct grading *grading);

/* Every chosen test fails, as after a failed build, so that a report gives the reason once. */
void grading_refuse(const struct assignment *assignment, const struct grade_request *request,
                    const char *reason, struct results *results);
