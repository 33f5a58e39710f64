/* Marks one submission: says which runs its tests need next, and at the end gives the results. */
#pragma once

#include "mark/mark.h"

#define OWNED_MARKS __attribute__((cleanup(marks_free))) mark_list

/*
 * Takes marks in the suite's order, each with only its test, hash and replay command, and puts them
 * in the order of running: public tests first, and each after those that it needs.
 */
void marks_order(mark_list *marks);

/* Brings one mark's ruling and status up to date with the marker's runs and the earlier marks. */
void mark_update(const struct marker *marker, const mark_list *marks, struct mark *mark);

/* How many of the first marks count. That is all, unless a failure ends the grading early. */
size_t marks_end(const struct marker *marker, const mark_list *marks);

/* Whether the submission's build has failed every test, so that none needs a run. */
bool marks_are_void(const struct marker *marker);

/*
 * Adds the verdicts, notes and points to the results. False, with nothing added, if a test still
 * needs a run. The results do not depend on what was updated before, or in which order.
 */
bool marks_conclude(const struct marker *marker, mark_list *marks, struct results *results);

/* Every test fails for this reason, which a report then gives once. */
void marks_refuse(const struct suite *suite, const mark_list *marks, const char *reason,
                  struct results *results);

void marks_free(mark_list *marks);
