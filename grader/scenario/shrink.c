#include "scenario/shrink.h"

#include "abi/syscall.h"
#include "base/counts.h"
#include "base/hash.h"
#include "scenario/world.h"
#include "suite/test_file.h"

#include <string.h>

struct shrinking {
    struct scenario *best;
    trial_function *try;
    void *context;
    struct counts seen; /* the hashes of the candidates so far */
    bool is_over, has_gained;
};

static bool is_new(struct shrinking *shrinking, const struct scenario *scenario)
{
    OWNED_BUFFER text = {0};
    scenario_write(scenario, &text);
    struct digest hash = DIGEST({.text = text.data});
    counts_add(&shrinking->seen, hash.hex, 1);
    return counts_of(&shrinking->seen, hash.hex) == 1;
}

/* It takes the candidate over. */
static bool offer(struct shrinking *shrinking, struct scenario candidate)
{
    world_mend(&candidate);
    enum trial trial = !shrinking->is_over && is_new(shrinking, &candidate)
                           ? shrinking->try(shrinking->context, &candidate)
                           : TRIAL_PASSES;
    shrinking->is_over |= trial == TRIAL_IS_LAST;
    shrinking->has_gained |= trial == TRIAL_FAILS;
    scenario_free(trial == TRIAL_FAILS ? shrinking->best : &candidate);
    if (trial == TRIAL_FAILS)
        *shrinking->best = candidate;
    return trial == TRIAL_FAILS;
}

/* From the end, since nothing builds on the last lines. */
static void remove_lines(struct shrinking *shrinking, size_t size)
{
    for (size_t end = shrinking->best->lines.count; end > 0; end -= end < size ? end : size) {
        struct scenario candidate = scenario_copy(shrinking->best);
        for (size_t i = end < size ? 0 : end - size; i < end && i < candidate.lines.count; i++)
            candidate.lines.items[i].action_count = 0;
        offer(shrinking, candidate);
    }
}

/* Each of these applies its n-th way to make something simpler, and is false if it has none. */

static bool simplify_machine(struct machine_settings *machine, uint32_t way)
{
    struct boot_config *boot = &machine->boot;
    const struct boot_config plain = test_defaults().machine.boot;
    switch (way) {
    case 0:
        boot->race = plain.race;
        break;
    case 1:
        boot->allocation = boot->load_control = boot->faults_low = boot->faults_high = 0;
        boot->initial_quota = plain.initial_quota;
        break;
    case 2:
        boot->clean_low = boot->clean_high = 0;
        break;
    case 3:
        machine->tick_every = 0;
        break;
    case 4:
        memcpy(boot->policy, plain.policy, sizeof boot->policy);
        break;
    case 5:
        boot->swap_slots = boot->frames < plain.swap_slots / 4 ? plain.swap_slots : SLOT_MAX;
        break;
    case 6:
        boot->tags = boot->paged_program = boot->refill_tlbs = boot->start_time = 0;
        boot->tau = plain.tau;
        break;
    case 7:
        boot->cpus = plain.cpus;
        break;
    case 8:
    case 9:
        if (!boot->paged_program && !boot->superpages && boot->frames > 1)
            boot->frames -= way == 8 ? boot->frames / 2 : 1;
        break;
    default:
        return false;
    }
    return true;
}

enum { WAYS_PER_ACTION = 8 };

static void simplify_action(struct line *line, uint32_t index, uint32_t way)
{
    struct drawn_step *action = &line->actions[index];
    if (way == 0 && line->action_count > 1)
        memmove(action, action + 1, (--line->action_count - index) * sizeof *action);
    else if (way == 1 && action->verb <= VERB_MAP && action->count > 1)
        action->count /= 2;
    else if (way == 2 && action_has_pages(action) && action->count > 1)
        action->first += action->count / 2, action->count -= action->count / 2;
    else if (way == 3 && action->verb == VERB_RUN)
        action->verb = VERB_STORE;
    else if (way == 3 && action->verb == VERB_MAP)
        action->option = (action->option & ~(uint32_t)MAP_FILE) | MAP_WRITABLE;
    else if (way == 4 && action->verb == VERB_MAP)
        action->option &= ~(uint32_t)MAP_SHARED;
    else if (way == 5 && action->verb != VERB_MAP && action->number > 1)
        action->number /= 2;
    else if (way == 6 && line->action_count == 1)
        action->actor = 0;
    else if (way == 7 && action->verb == VERB_FORK)
        action->verb = VERB_THREAD, action->number = 0;
}

static bool simplify_line(struct line *line, uint32_t way)
{
    if (way == 0 && line->manner == MANNER_BACKGROUND)
        line->manner = MANNER_IN_TURN;
    else if (way == 0)
        line->rounds /= 2;
    else if (way <= SCENARIO_DECISIONS && way <= line->decision_count)
        memmove(&line->decisions[way - 1], &line->decisions[way],
                (line->decision_count-- - way) * sizeof *line->decisions);
    if (way <= SCENARIO_DECISIONS)
        return true;
    way -= SCENARIO_DECISIONS + 1;
    if (way / WAYS_PER_ACTION >= line->action_count)
        return false;
    simplify_action(line, way / WAYS_PER_ACTION, way % WAYS_PER_ACTION);
    return true;
}

/* Of the line with this index, or with SIZE_MAX of the machine. A way that works is tried again. */
static void try_ways(struct shrinking *shrinking, size_t index)
{
    for (uint32_t way = 0; index == SIZE_MAX || index < shrinking->best->lines.count;) {
        OWNED_SCENARIO candidate = scenario_copy(shrinking->best);
        if (!(index == SIZE_MAX ? simplify_machine(&candidate.machine, way)
                                : simplify_line(&candidate.lines.items[index], way)))
            return;
        way += !offer(shrinking, TAKE(candidate));
    }
}

void scenario_shrink(struct scenario *scenario, trial_function *try, void *context)
{
    struct shrinking shrinking = {scenario, try, context, .has_gained = true};
    is_new(&shrinking, scenario);
    for (size_t size = scenario->lines.count / 2; size > 1; size /= 2)
        remove_lines(&shrinking, size);
    while (TAKE(shrinking.has_gained) && !shrinking.is_over) {
        remove_lines(&shrinking, 1);
        try_ways(&shrinking, SIZE_MAX);
        for (size_t index = scenario->lines.count; index-- > 0;)
            try_ways(&shrinking, index);
    }
    counts_free(&shrinking.seen);
}
