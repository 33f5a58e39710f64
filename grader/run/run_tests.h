/* Grades one submission: builds it, runs the chosen tests side by side, and adds up the points. */
#pragma once

#include "run/assignment.h"
#include "run/request.h"

/* Fails if the request chooses no test, or a chosen test has a mistake in its steps. */
bool run_check_request(const struct assignment *assignment, const struct run_request *request,
                       struct error *error);

/* Starts what the chosen tests will be forked from. Before forking workers, it serves them all. */
void run_start_servers(struct assignment *assignment, const struct run_request *request);

/* Fills zeroed results, which must be freed either way. False if grading could not take place. */
bool run_tests(struct assignment *assignment, const struct submission *submission,
               const struct run_request *request, struct results *results, struct error *error);

/* Every chosen test fails, as after a failed build, so that a report gives the reason once. */
void run_no_tests(const struct assignment *assignment, const struct run_request *request,
                  const char *reason, struct results *results);
