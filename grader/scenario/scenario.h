/* A scenario: a machine and steps as data, so that they can be drawn, made smaller and written. */
#pragma once

#include "abi/layout.h"
#include "abi/step.h"
#include "base/buffer.h"
#include "suite/machine_settings.h"
#include "suite/traits.h"

#define SCENARIO_REGIONS 8
#define SCENARIO_DECISIONS 3
#define THE_DAEMON ACTOR_MAX /* in a decision */

enum verb {
    VERB_LOAD,
    VERB_STORE,
    VERB_RUN, /* option: the pattern; number: references */
    VERB_HAMMER,
    VERB_PIN,
    VERB_UNPIN,
    VERB_READ,
    VERB_TRIM,
    VERB_UNMAP,
    VERB_MAP,    /* option: enum map_flags; number: the offset in the file */
    VERB_THREAD, /* first: the new actor; option: its CPU */
    VERB_FORK,   /* the same; number: its priority */
    VERB_EXIT,
    VERB_TICK, /* number: ticks */
    VERB_SETTLE,
    VERB_DISK, /* option: enum disk_command; number: the transfer that fails */
    VERB_COUNT,
};

struct drawn_step {
    enum verb verb;
    uint32_t actor;
    uint32_t region, first, count; /* its pages */
    uint32_t option, number;
};

struct decision {
    uint32_t actor, point, next;
};

enum manner {
    MANNER_IN_TURN,
    MANNER_BACKGROUND,
    MANNER_RACE,
    MANNER_STALL, /* the disk stalls the first action, a read(), while the others are done */
};

struct line {
    enum manner manner;
    struct drawn_step actions[RACERS_MAX];
    struct decision decisions[SCENARIO_DECISIONS];
    uint32_t action_count, decision_count;
    uint32_t rounds; /* above 1, the line is repeated */
};

struct scenario {
    struct machine_settings machine;
    ARRAY(struct line) lines;
};

#define OWNED_SCENARIO __attribute__((cleanup(scenario_free))) struct scenario

static inline bool action_has_pages(const struct drawn_step *action)
{
    return action->verb <= VERB_TRIM;
}

struct scenario scenario_copy(const struct scenario *scenario);
void scenario_free(struct scenario *scenario);

/* Appends a test file from [machine] on. */
void scenario_write(const struct scenario *scenario, struct buffer *text);

/* The traits that it makes use of, as a bit each. */
uint32_t scenario_traits(const struct scenario *scenario);
