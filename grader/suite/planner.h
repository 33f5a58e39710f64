/* The state of compiling [steps]. steps.c orders the actors; verbs.c knows what each can do. */
#pragma once

#include "suite/machine_settings.h"
#include "suite/plan.h"

#define PLAN_STEP_LIMIT 1000000

struct region {
    uint32_t pages; /* 0 while it is not mapped */
    uint32_t mapping;
};

struct planner {
    struct plan *plan;
    const struct machine_settings *settings;
    uint64_t random;
    size_t step_count;
    struct error *error;

    struct actor {
        char name[ACTOR_NAME_SIZE];
        bool alive;
        uint32_t process; /* the actor that began it */
        uint32_t references;
    } actors[ACTOR_MAX];
    uint32_t actor_count;
    struct region regions[ACTOR_MAX][REGION_MAX]; /* by process */
    uint32_t mapping_count, virtual_pages;
    uint8_t last_writer[REGION_MAX][MAPPING_PAGES_MAX]; /* actor + 1 */

    /* The statement at hand. */
    uint32_t actor, line, round;
    enum vm_result expected;

    /* Who has the turn; or, with `passes_on`, which of its steps gives it to whoever is next. */
    uint32_t holder;
    bool passes_on;
    size_t passing_step;
};

void planner_add(struct planner *planner, union step step);
void planner_reference(struct planner *planner, uint32_t region, uint32_t page, bool is_store);

/* Marks the step that was just added as the one that gives the turn away. */
void planner_pass_on(struct planner *planner);
