/* What a scenario's lines so far have made, and so which line is legal next. */
#pragma once

#include "scenario/scenario.h"

struct world_region {
    uint32_t pages; /* 0 while it is not mapped */
    uint32_t flags;
    uint32_t pins[MAPPING_PAGES_MAX];
};

struct world {
    const struct boot_config *boot;
    bool is_alive[ACTOR_MAX], has_lived[ACTOR_MAX];
    uint32_t process_of[ACTOR_MAX]; /* the actor that began it */
    struct world_region regions[ACTOR_MAX][SCENARIO_REGIONS];
    uint32_t mappings, pages; /* so far, in all */

    /* A bit for each region. No letter is used twice, since a step may still be at work on it. */
    uint32_t used, hammered, read_into;
};

/* The caller frees it. */
struct world *world_create(const struct boot_config *boot);

static inline const struct world_region *world_regions(const struct world *world, uint32_t actor)
{
    return world->regions[world->process_of[actor]];
}

/* Takes the illegal actions out of the line, and does the others. False if none is left. */
bool world_take(struct world *world, struct line *line);

/* Takes every illegal action out, as after a line that others build on has been removed. */
void world_mend(struct scenario *scenario);
