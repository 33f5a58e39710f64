/* Sums up what the tests have excused. */
#pragma once

#include "result/results.h"

/*
 * Adds a note for each kind and place. It quotes and names public tests only. What hidden tests
 * alone have shown gets one note for each kind and piece, with a fixed sentence.
 */
void notes_gather(struct results *results);
