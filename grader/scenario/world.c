#include "scenario/world.h"

#include "abi/syscall.h"

#include <stdlib.h>
#include <string.h>

/* Below the kernel's limits, so that a paged program and the directories of superpages fit too. */
#define MAPPINGS_MAX 64
#define SUPERPAGE_MAPPINGS_MAX 24
#define PAGES_MAX 6000

struct world *world_create(const struct boot_config *boot)
{
    struct world *world = allocate(sizeof *world);
    world->boot = boot;
    world->is_alive[0] = world->has_lived[0] = true;
    return world;
}

static uint32_t count_pinned(const struct world_region *region, uint32_t first, uint32_t count,
                             uint32_t times)
{
    uint32_t pinned = 0;
    for (uint32_t page = first; page < first + count; page++)
        pinned += region->pins[page] >= times;
    return pinned;
}

static bool is_pinned(const struct world_region *region)
{
    return count_pinned(region, 0, region->pages, 1) > 0;
}

static bool add_mappings(struct world *world, uint32_t mappings, uint32_t pages)
{
    uint32_t most = world->boot->superpages ? SUPERPAGE_MAPPINGS_MAX : MAPPINGS_MAX;
    if (world->mappings + mappings > most || world->pages + pages > PAGES_MAX)
        return false;
    world->mappings += mappings;
    world->pages += pages;
    return true;
}

static bool start_actor(struct world *world, struct drawn_step *action)
{
    uint32_t child = action->first;
    uint32_t parent = world->process_of[action->actor];
    uint32_t mappings = 0;
    uint32_t pages = 0;
    for (uint32_t i = 0; action->verb == VERB_FORK && i < SCENARIO_REGIONS; i++) {
        if (is_pinned(&world->regions[parent][i]))
            return false;
        mappings += world->regions[parent][i].pages > 0;
        pages += world->regions[parent][i].pages;
    }
    if (child >= ACTOR_MAX || world->has_lived[child] || !add_mappings(world, mappings, pages))
        return false;
    action->option %= world->boot->cpus;
    world->is_alive[child] = world->has_lived[child] = true;
    world->process_of[child] = action->verb == VERB_FORK ? child : parent;
    memcpy(world->regions[child], world->regions[parent], sizeof world->regions[child]);
    return true;
}

static bool map(struct world *world, const struct drawn_step *action, struct world_region *region)
{
    bool fits_large = world->boot->superpages && action->count == MAPPING_PAGES_MAX;
    if (world->used >> action->region & 1 || (action->option & MAP_LARGE && !fits_large) ||
        !add_mappings(world, 1, action->count))
        return false;
    world->used |= 1U << action->region;
    region->pages = action->count;
    region->flags = action->option;
    return true;
}

/* A hammer checks its own word, which a read() would overwrite. */
static bool use_pages(struct world *world, struct drawn_step *action, struct world_region *region,
                      uint32_t rounds)
{
    uint32_t bit = 1U << action->region;
    if (action->first >= region->pages)
        return false;
    if (action->first + action->count > region->pages)
        action->count = region->pages - action->first;
    switch (action->verb) {
    case VERB_HAMMER:
        world->hammered |= world->read_into & bit ? 0 : bit;
        return !(world->read_into & bit) && region->flags & MAP_WRITABLE;
    case VERB_READ:
        world->read_into |= world->hammered & bit ? 0 : bit;
        return !(world->hammered & bit) && region->flags & MAP_WRITABLE;
    case VERB_TRIM:
        if (!world->boot->superpages || action->first == 0 || is_pinned(region))
            return false;
        region->pages = action->first;
        return true;
    case VERB_UNPIN:
        if (count_pinned(region, action->first, action->count, rounds) < action->count)
            return false;
        for (uint32_t i = 0; i < action->count; i++)
            region->pins[action->first + i] -= rounds;
        return true;
    case VERB_PIN:
        for (uint32_t i = 0; i < action->count; i++)
            region->pins[action->first + i] += rounds;
        return true;
    default:
        return true;
    }
}

static bool act(struct world *world, struct drawn_step *action, uint32_t rounds)
{
    struct world_region *region = &world->regions[world->process_of[action->actor]][action->region];
    uint32_t alive = 0;
    if (action_has_pages(action))
        return use_pages(world, action, region, rounds);
    switch (action->verb) {
    case VERB_MAP:
        return map(world, action, region);
    case VERB_UNMAP:
        return region->pages > 0 && !is_pinned(region) && TAKE(region->pages) > 0;
    case VERB_THREAD:
    case VERB_FORK:
        return start_actor(world, action);
    case VERB_EXIT:
        for (uint32_t actor = 0; actor < ACTOR_MAX; actor++)
            alive += world->is_alive[actor];
        return alive > 1 && TAKE(world->is_alive[action->actor]);
    default:
        return true;
    }
}

static bool has_actor(const struct line *line, uint32_t actor)
{
    for (uint32_t i = 0; i < line->action_count; i++)
        if (line->actions[i].actor == actor)
            return true;
    return false;
}

/* Whether the action may join the line, whose actions so far are legal. */
static bool fits_line(const struct line *line, const struct drawn_step *action)
{
    const struct drawn_step *leader = line->actions;
    bool is_first = line->action_count == 0;
    if (line->manner == MANNER_STALL)
        return is_first ? action->verb == VERB_READ
                        : action->verb <= VERB_RUN && action->actor != leader->actor &&
                              action->region != leader->region;
    if (line->manner == MANNER_RACE)
        return !has_actor(line, action->actor) && action->verb != VERB_HAMMER &&
               action->verb != VERB_MAP && !(is_first && action->verb == VERB_EXIT);
    return line->manner == MANNER_IN_TURN || action->verb <= VERB_RUN ||
           action->verb == VERB_READ || action->verb == VERB_TICK || action->verb == VERB_EXIT;
}

static void keep_decisions(const struct world *world, struct line *line)
{
    uint32_t count = TAKE(line->decision_count);
    bool has_daemon = world->boot->clean_low > 0;
    for (uint32_t i = 0; line->manner == MANNER_RACE && i < count; i++) {
        struct decision decision = line->decisions[i];
        if ((decision.actor == THE_DAEMON ? has_daemon : has_actor(line, decision.actor)) &&
            (decision.next == THE_DAEMON ? has_daemon : has_actor(line, decision.next)))
            line->decisions[line->decision_count++] = decision;
    }
    /* A decision that changes nothing still has the racers run one after the other. */
    if (line->manner == MANNER_RACE && line->decision_count == 0 && line->action_count > 1)
        line->decisions[line->decision_count++] =
            (struct decision){line->actions->actor, 0, line->actions->actor};
}

bool world_take(struct world *world, struct line *line)
{
    bool was_alive[ACTOR_MAX];
    memcpy(was_alive, world->is_alive, sizeof was_alive);
    uint32_t count = TAKE(line->action_count);
    for (uint32_t i = 0; i < count; i++) {
        struct drawn_step action = line->actions[i];
        if (was_alive[action.actor] && fits_line(line, &action) &&
            act(world, &action, line->rounds > 1 ? line->rounds : 1))
            line->actions[line->action_count++] = action;
    }
    keep_decisions(world, line);
    if (line->action_count == 1 && line->decision_count == 0 && line->manner != MANNER_BACKGROUND)
        line->manner = MANNER_IN_TURN;
    return line->action_count > 0;
}

void world_mend(struct scenario *scenario)
{
    OWNED struct world *world = world_create(&scenario->machine.boot);
    size_t kept = 0;
    ARRAY_FOR_EACH (line, &scenario->lines)
        if (world_take(world, line))
            scenario->lines.items[kept++] = *line;
    scenario->lines.count = kept;
}
