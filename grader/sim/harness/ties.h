/* Counts the evictions in which the victim's age, stamp or count was another frame's too. */
#pragma once

#include "sim/harness/exchange.h"

#include <stdbool.h>

#define TIES_REFERENCES 1000000 /* only so many are looked at */

/* False for a policy that chooses by no such number. */
bool ties_start(const char *policy, uint32_t frames);

/* After each reference. `tick` is the number of ticks before it. */
void ties_note(uint32_t frame, bool is_fault, bool has_victim, uint32_t tick, struct ties *ties);
