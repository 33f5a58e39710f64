/* Sums up what the tests have excused. */
#pragma once

#include "result/results.h"

/*
 * Adds a note for each kind and place. It quotes and names public tests only. What hidden tests
 * alone have shown gets one note for each kind and piece, with a fixed sentence.
 */
void notes_gather(struct results *results);

/* Adds a note for each finding that has none yet, up to a limit for each kind. */
void notes_add_findings(struct results *results, const finding_list *findings, bool is_hidden);

/* That for all tests, the public ones first. */
void notes_gather_findings(struct results *results);
