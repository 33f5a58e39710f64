/*
 * Runs a race by a list of decisions. Its threads stand in a line, and only the first that can run
 * gets past a switch point. A decision moves another thread to the front when one thread reaches
 * its n-th point. So a schedule does not depend on how many instructions lie between the points.
 */
#pragma once

#include "abi/probe.h"

#include <stdint.h>

/* Begins a race. `actors` has 4 bits for each, the first lowest. All but the first get a turn. */
void schedule_line_up(uint32_t actors, unsigned count);

/* The threads are numbered as in `threads`. Point 0 comes before the thread's step. */
void schedule_decide(unsigned thread, uint32_t point, unsigned next);

/* A racer waits here until it is its time to start. */
void schedule_join(void);
void schedule_leave(void);

/* A switch point, if `caller` is the student's code or 0. Every race point is one too. */
void schedule_point(enum race_point kind, uintptr_t caller);
