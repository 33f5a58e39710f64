#include "suite/planner.h"

#include "abi/random.h"

void planner_add(struct planner *planner, union step step)
{
    bool can_fail = step.code <= STEP_READ || step.code == STEP_FORK;
    struct planned_step planned = {step, can_fail ? planner->expected : VM_OK, planner->line};
    ARRAY_PUSH(&planner->plan->actors[planner->actor], planned);
    planner->step_count++;
}

/* A load reads the word of whoever stored to that page last, so it sees that store or misses it. */
void planner_reference(struct planner *planner, uint32_t region, uint32_t page, bool is_store)
{
    uint8_t *writer = &planner->last_writer[region][page];
    union step step = {.code = is_store ? STEP_STORE : STEP_LOAD};
    step.region = region & 63;
    step.page = page & 1023;
    if (is_store) {
        step.large = (uint32_t)random_next(&planner->random) | 1;
        *writer = (uint8_t)(planner->actor + 1);
    } else if (*writer > 0) {
        step.small = (*writer - 1U) & 1023;
    }
    planner_add(planner, step);

    struct actor *actor = &planner->actors[planner->actor];
    uint32_t mapping = planner->regions[actor->process][region].mapping;
    ARRAY_PUSH(&planner->plan->references,
               (mapping * MAPPING_PAGES_MAX + page) | (is_store ? REFERENCE_STORE : 0));
    uint32_t period = planner->settings->tick_every;
    if (period > 0 && ++actor->references % period == 0)
        planner_add(planner, (union step){.code = STEP_TICK});
}

void planner_pass_on(struct planner *planner)
{
    planner->holder = planner->actor;
    planner->passes_on = true;
    planner->passing_step = planner->plan->actors[planner->actor].count - 1;
}
