/*
 * Finds out how far a machine can run before it meets a breakpoint.
 *
 * Bochs's own breakpoints never fire while its CPUs take turns, a planted instruction would cost
 * a tick and so change the run, and looking after every tick is a thousand times slower than
 * running. So the breakpoints are planted in a second machine that does the same a little
 * ahead. It is thrown away at its first hit, and only the ticks just before are looked at singly.
 */
#pragma once

#include "debug/history.h"

struct addresses {
    uint64_t *items;
    size_t count, capacity;
};

struct scout {
    struct machine *machine; /* NULL unless it is under way */
    uint64_t clear_until;    /* no CPU executes a breakpoint up to this tick */
};

/* Whether a scout could start from where `machine` stands. That is so many times in 4,000 ticks. */
bool scout_can_start(struct machine *machine, const struct addresses *breakpoints);

/* A scout that fails only costs time: it leaves `clear_until` as it was. */
void scout_start(struct scout *scout, const struct history *history, uint64_t tick,
                 const struct addresses *breakpoints);
void scout_look_ahead(struct scout *scout);
void scout_stop(struct scout *scout);
