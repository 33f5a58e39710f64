/* The steps of a scenario. An action is drawn blindly, and the world takes it if it is legal. */
#include "scenario/draw.h"

#include "abi/syscall.h"
#include "scenario/dice.h"
#include "scenario/draw_machine.h"
#include "scenario/world.h"
#include "suite/test_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RESIDENT_MAX 8
#define PATTERNS 6
#define FILE_PAGES (FIRST_READ_BLOCK - FIRST_MAP_BLOCK)
#define READ_PAGES_MAX (FILE_BLOCKS - FIRST_READ_BLOCK)

struct drawing {
    uint64_t dice;
    uint32_t traits;
    struct scenario scenario;
    struct world *world;
    uint32_t weights[VERB_COUNT];
    uint32_t race_percent, background_percent;
    uint32_t actors, regions, file_pages; /* handed out so far */

    /* What FIFO would have in a small memory, the newest first. */
    struct drawn_step resident[RESIDENT_MAX];
    uint32_t resident_count;
};

static void note_use(struct drawing *drawing, uint32_t region, uint32_t page)
{
    struct drawn_step *resident = drawing->resident;
    for (uint32_t i = 0; i < drawing->resident_count; i++)
        if (resident[i].region == region && resident[i].first == page)
            return;
    memmove(resident + 1, resident, (RESIDENT_MAX - 1) * sizeof *resident);
    *resident = (struct drawn_step){.region = region, .first = page, .count = 1};
    drawing->resident_count += drawing->resident_count < RESIDENT_MAX &&
                               drawing->resident_count < drawing->scenario.machine.boot.frames;
}

/* A rival matters most on the page that is about to be evicted. */
static const struct drawn_step *draw_resident(struct drawing *drawing, bool is_rival)
{
    uint32_t count = drawing->resident_count;
    if (count == 0 || chance(&drawing->dice, is_rival ? 25 : 65))
        return NULL;
    return &drawing->resident[is_rival && chance(&drawing->dice, 55)
                                  ? count - 1
                                  : random_below(&drawing->dice, count)];
}

static bool add_line(struct drawing *drawing, struct line line)
{
    if (!world_take(drawing->world, &line))
        return false;
    ARRAY_PUSH(&drawing->scenario.lines, line);
    for (const struct drawn_step *action = line.actions; action < line.actions + line.action_count;
         action++) {
        for (uint32_t i = 0; action_has_pages(action) && i < action->count; i++)
            note_use(drawing, action->region, action->first + i);
        drawing->actors += action->verb == VERB_THREAD || action->verb == VERB_FORK;
        drawing->regions += action->verb == VERB_MAP;
        drawing->file_pages +=
            action->verb == VERB_MAP && action->option & MAP_FILE ? action->count : 0;
    }
    return true;
}

static bool add_action(struct drawing *drawing, struct drawn_step action)
{
    return add_line(drawing, (struct line){.actions = {action}, .action_count = 1});
}

static uint32_t draw_actor(struct drawing *drawing)
{
    for (;;) {
        uint32_t actor = random_below(&drawing->dice, ACTOR_MAX);
        if (drawing->world->is_alive[actor])
            return actor;
    }
}

/* Two mappings of one block would not see each other's stores, so each gets blocks of its own. */
static struct drawn_step draw_map(struct drawing *drawing, uint32_t actor)
{
    uint64_t *dice = &drawing->dice;
    uint32_t frames = drawing->scenario.machine.boot.frames;
    struct drawn_step map = {VERB_MAP, actor, drawing->regions % SCENARIO_REGIONS,
                             .number = drawing->file_pages};
    map.count = between(dice, 1, frames < 8 ? frames + 2 : 8);
    map.option = chance(dice, 10) && drawing->regions > 0 ? 0 : MAP_WRITABLE;
    if (HAS(drawing->traits, SUPERPAGES) && (drawing->regions == 0 || chance(dice, 10))) {
        map.count = MAPPING_PAGES_MAX;
        map.option |= MAP_LARGE;
        return map;
    }
    if (HAS(drawing->traits, LARGE) && drawing->regions < 1 + frames / MAPPING_PAGES_MAX)
        map.count =
            frames < MAPPING_PAGES_MAX ? frames + between(dice, 1, frames / 2) : MAPPING_PAGES_MAX;
    if (HAS(drawing->traits, SHARED_MAPPING) && chance(dice, 60))
        map.option |= MAP_SHARED;
    if (chance(dice, 35) && drawing->file_pages + map.count <= FILE_PAGES)
        map.option |= MAP_FILE;
    return map;
}

static bool find_pinned(struct drawing *drawing, struct drawn_step *action)
{
    const struct scenario *scenario = &drawing->scenario;
    uint32_t start = random_below(&drawing->dice, (uint32_t)scenario->lines.count);
    for (size_t i = 0; i < scenario->lines.count * RACERS_MAX; i++) {
        const struct line *line =
            &scenario->lines.items[(start + i / RACERS_MAX) % scenario->lines.count];
        const struct drawn_step *pin = &line->actions[i % RACERS_MAX];
        if (i % RACERS_MAX < line->action_count && pin->verb == VERB_PIN &&
            world_regions(drawing->world, action->actor)[pin->region].pins[pin->first] > 0) {
            *action = (struct drawn_step){VERB_UNPIN, action->actor, pin->region, pin->first,
                                          .count = pin->count};
            return true;
        }
    }
    return false;
}

/* `near` is the action of a rival, or NULL. */
static void draw_pages(struct drawing *drawing, struct drawn_step *action,
                       const struct drawn_step *near)
{
    uint64_t *dice = &drawing->dice;
    const struct world_region *regions = world_regions(drawing->world, action->actor);
    if (near == NULL || !action_has_pages(near) || chance(dice, 65))
        near = draw_resident(drawing, near != NULL);
    action->region = near != NULL ? near->region : random_below(dice, SCENARIO_REGIONS);
    for (uint32_t i = 0; i < SCENARIO_REGIONS && regions[action->region].pages == 0; i++)
        action->region = random_below(dice, drawing->regions) % SCENARIO_REGIONS;
    uint32_t pages = regions[action->region].pages;
    action->first = near != NULL                    ? near->first + random_below(dice, near->count)
                    : pages > 8 && chance(dice, 30) ? pages - between(dice, 1, 3)
                                                    : random_below(dice, pages);
    action->count = ONE_OF(dice, 1, 1, 1, 1, 1, 2, 2, 3);
    if (action->verb == VERB_HAMMER || action->verb == VERB_TRIM) {
        action->count = 1;
    } else if (action->verb == VERB_RUN) {
        action->first = 0;
        action->count = pages;
        action->option = random_below(dice, PATTERNS);
        action->number = between(dice, 4, 14);
    } else if (HAS(drawing->traits, LARGE) && chance(dice, 15)) {
        action->count = between(dice, 1, READ_PAGES_MAX);
    }
}

static enum verb draw_verb(struct drawing *drawing)
{
    uint32_t total = 0;
    for (enum verb verb = 0; verb < VERB_COUNT; verb++)
        total += drawing->weights[verb];
    enum verb verb = 0;
    for (uint32_t left = random_below(&drawing->dice, total); left >= drawing->weights[verb];
         verb++)
        left -= drawing->weights[verb];
    return verb;
}

static struct drawn_step draw_action(struct drawing *drawing, enum verb verb, uint32_t actor,
                                     const struct drawn_step *near)
{
    uint64_t *dice = &drawing->dice;
    struct drawn_step action = {verb, .actor = actor};
    if (verb == VERB_MAP)
        return draw_map(drawing, actor);
    if (verb <= VERB_UNMAP && !(verb == VERB_UNPIN && find_pinned(drawing, &action)))
        draw_pages(drawing, &action, near);
    if (verb == VERB_THREAD || verb == VERB_FORK) {
        action.first = drawing->actors;
        action.option = chance(dice, 75) ? drawing->actors : random_below(dice, CPU_MAX);
        action.number = verb == VERB_FORK && HAS(drawing->traits, QUOTAS) ? between(dice, 1, 3) : 0;
    } else if (verb == VERB_TICK && near == NULL && !HAS(drawing->traits, LARGE)) {
        action.number = chance(dice, 3) ? 300 : ONE_OF(dice, 1, 1, 1, 3);
    } else if (verb == VERB_DISK) {
        action.option = ONE_OF(dice, DISK_FAIL_WRITE, DISK_FAIL_WRITE, DISK_FAIL_WRITE,
                               DISK_FAIL_READ, DISK_FAIL_READ, DISK_FAIL_READ, DISK_FAIL_WRITES,
                               DISK_FAIL_READS, DISK_MEND, DISK_MEND);
        action.number = action.option >= DISK_FAIL_WRITE ? ONE_OF(dice, 1, 1, 1, 2, 3) : 0;
    }
    return action;
}

/* Each decision holds the thread that the last one has let go on. */
static void draw_decisions(struct drawing *drawing, struct line *line)
{
    uint64_t *dice = &drawing->dice;
    uint32_t racers[RACERS_MAX + 1];
    uint32_t points[RACERS_MAX + 1] = {0};
    uint32_t count = 0;
    uint32_t current = 0;
    bool wakes_daemon = drawing->scenario.machine.tick_every > 0 && chance(dice, 30);
    for (; count < line->action_count; count++) {
        racers[count] = line->actions[count].actor;
        wakes_daemon |= line->actions[count].verb == VERB_TICK;
    }
    if (HAS(drawing->traits, DAEMON) && wakes_daemon) {
        current = chance(dice, 70) ? count : 0;
        racers[count++] = THE_DAEMON;
    }
    line->decision_count = ONE_OF(dice, 1, 1, 1, 2, 2, 2, 3, 3);
    for (uint32_t i = 0; i < line->decision_count; i++) {
        uint32_t next = (current + between(dice, 1, count - 1)) % count;
        /* A racer that exits cannot stand first, but it can be the first to run. */
        if (i > 0 || line->actions[next % line->action_count].verb != VERB_EXIT || chance(dice, 50))
            points[current] += 1 + random_below(dice, ONE_OF(dice, 6, 12, 20, 20, 30));
        line->decisions[i] = (struct decision){racers[current], points[current], racers[next]};
        current = next;
    }
}

static bool is_in_line(const struct line *line, uint32_t actor)
{
    for (uint32_t i = 0; i < line->action_count; i++)
        if (line->actions[i].actor == actor)
            return true;
    return false;
}

static void draw_rivals(struct drawing *drawing, struct line *line)
{
    uint32_t wanted = ONE_OF(&drawing->dice, 2, 2, 2, 3, 3, 4);
    for (uint32_t tries = 0; tries < 12 && line->action_count < wanted; tries++) {
        uint32_t actor = draw_actor(drawing);
        enum verb verb = line->manner == MANNER_STALL ? VERB_RUN : draw_verb(drawing);
        if (is_in_line(line, actor) || verb == VERB_HAMMER || verb == VERB_MAP ||
            verb == VERB_THREAD || verb == VERB_SETTLE)
            continue;
        line->actions[line->action_count] = draw_action(drawing, verb, actor, line->actions);
        line->action_count++;
    }
    if (line->manner == MANNER_RACE && line->action_count > 1)
        draw_decisions(drawing, line);
}

static void draw_line(struct drawing *drawing)
{
    uint64_t *dice = &drawing->dice;
    enum verb verb = draw_verb(drawing);
    struct line line = {.actions = {draw_action(drawing, verb, draw_actor(drawing), NULL)},
                        .action_count = 1};
    bool can_race = verb != VERB_HAMMER && verb != VERB_MAP && verb != VERB_THREAD &&
                    verb != VERB_EXIT && verb < VERB_SETTLE && line.actions->number < 20;
    if (verb == VERB_READ && chance(dice, 25))
        line.manner = MANNER_STALL;
    else if (can_race && chance(dice, drawing->race_percent))
        line.manner = MANNER_RACE;
    else if (chance(dice, drawing->background_percent))
        line.manner = MANNER_BACKGROUND;
    if (line.manner >= MANNER_RACE)
        draw_rivals(drawing, &line);
    /* A narrow count of pins wraps round. */
    if (verb == VERB_PIN && line.manner == MANNER_IN_TURN && line.actions->count == 1 &&
        chance(dice, 3))
        line.rounds = 256;
    add_line(drawing, line);
}

/* A verb is missing from some scenarios, and frequent in others. */
static void draw_weights(struct drawing *drawing)
{
    uint32_t traits = drawing->traits;
    const uint32_t weights[VERB_COUNT] = {[VERB_LOAD] = 10,
                                          [VERB_STORE] = 16,
                                          [VERB_RUN] = 1,
                                          [VERB_HAMMER] = !HAS(traits, PAGED_PROGRAM),
                                          [VERB_PIN] = 5 * HAS(traits, PIN),
                                          [VERB_UNPIN] = 5 * HAS(traits, PIN),
                                          [VERB_READ] = 5 * HAS(traits, READ),
                                          [VERB_TRIM] = 2 * HAS(traits, SUPERPAGES),
                                          [VERB_UNMAP] = 2,
                                          [VERB_MAP] = 2,
                                          [VERB_THREAD] = HAS(traits, THREADS),
                                          [VERB_FORK] = 3 * HAS(traits, FORK),
                                          [VERB_EXIT] = 2,
                                          [VERB_TICK] =
                                              HAS(traits, TICKS) ? 4 + 4 * HAS(traits, DAEMON) : 0,
                                          [VERB_SETTLE] = HAS(traits, DAEMON),
                                          [VERB_DISK] = 5 * HAS(traits, ERRORS)};
    for (enum verb verb = 0; verb < VERB_COUNT; verb++)
        drawing->weights[verb] =
            weights[verb] * (verb == VERB_STORE ? 2 : ONE_OF(&drawing->dice, 0, 1, 2, 2, 4));
    drawing->race_percent = ONE_OF(&drawing->dice, 0, 50, 70, 90, 90, 90);
    drawing->background_percent = ONE_OF(&drawing->dice, 0, 0, 0, 30);
    /* A racer that is held would also be held in the faults on its own code. */
    if (HAS(traits, PAGED_PROGRAM))
        drawing->race_percent = 0;
}

static void touch_all(struct drawing *drawing, uint32_t actor, uint32_t store_percent)
{
    for (uint32_t region = 0; region < SCENARIO_REGIONS; region++) {
        const struct world_region *mapped = &world_regions(drawing->world, actor)[region];
        bool stores = mapped->flags & MAP_WRITABLE && chance(&drawing->dice, store_percent);
        if (!(mapped->flags & MAP_LARGE))
            add_action(drawing, (struct drawn_step){stores ? VERB_STORE : VERB_LOAD, actor, region,
                                                    .count = mapped->pages});
    }
}

/* A fork before the first mapping shares nothing, so it needs no vm_fork. */
static void draw_opening(struct drawing *drawing)
{
    uint64_t *dice = &drawing->dice;
    uint32_t traits = drawing->traits;
    uint32_t strangers = HAS(traits, QUOTAS) || HAS(traits, TAGS) ? between(dice, 0, 2)
                         : HAS(traits, PAGED_PROGRAM)             ? 0
                                                                  : chance(dice, 12);
    for (uint32_t i = 0; i < strangers; i++)
        add_action(drawing, draw_action(drawing, VERB_FORK, 0, NULL));
    for (uint32_t actor = 0; actor <= strangers; actor++)
        for (uint32_t maps = actor == 0 ? ONE_OF(dice, 1, 2, 2, 3) : 1; maps > 0; maps--)
            add_action(drawing, draw_map(drawing, actor));
    if (chance(dice, 75))
        touch_all(drawing, 0, 75);
    uint32_t others = HAS(traits, PAGED_PROGRAM) || HAS(traits, SUPERPAGES) ? 1
                      : chance(dice, 2)                                     ? ACTOR_MAX
                                                                            : between(dice, 1, 3);
    for (; others > 0 && (HAS(traits, FORK) || HAS(traits, THREADS)); others--) {
        bool forks = HAS(traits, FORK) && (!HAS(traits, THREADS) || chance(dice, 55));
        add_action(drawing, draw_action(drawing, forks ? VERB_FORK : VERB_THREAD,
                                        draw_actor(drawing), NULL));
    }
}

struct scenario scenario_draw(const struct generation *generation, const char *policy,
                              uint64_t seed)
{
    struct drawing drawing = {.dice = seed, .actors = 1};
    drawing.traits = draw_traits(generation, &drawing.dice);
    drawing.scenario.machine = draw_machine(drawing.traits, policy, &drawing.dice);
    drawing.world = world_create(&drawing.scenario.machine.boot);
    draw_weights(&drawing);
    draw_opening(&drawing);
    for (uint32_t lines = between(&drawing.dice, 8, HAS(drawing.traits, SUPERPAGES) ? 10 : 28);
         lines > 0; lines--)
        draw_line(&drawing);
    if (chance(&drawing.dice, 40))
        touch_all(&drawing, draw_actor(&drawing), 0);
    free(drawing.world);
    return drawing.scenario;
}

struct scenario scenario_sample(enum trait trait, const char *policy)
{
    static const enum verb verbs[TRAIT_COUNT + 1] = {
        [TRAIT_TICKS] = VERB_TICK, [TRAIT_DAEMON] = VERB_TICK,        [TRAIT_QUOTAS] = VERB_TICK,
        [TRAIT_PIN] = VERB_PIN,    [TRAIT_READ] = VERB_READ,          [TRAIT_FORK] = VERB_FORK,
        [TRAIT_TAGS] = VERB_LOAD,  [TRAIT_SHARED_MAPPING] = VERB_FORK};
    struct scenario sample = {.machine = test_defaults().machine};
    struct boot_config *boot = &sample.machine.boot;
    snprintf(boot->policy, sizeof boot->policy, "%s", policy);
    boot->clean_low = boot->clean_high = trait == TRAIT_DAEMON;
    boot->allocation = trait == TRAIT_QUOTAS ? ALLOCATION_EQUAL : ALLOCATION_GLOBAL;
    boot->tags = trait == TRAIT_TAGS ? 2 : 0;
    boot->superpages = trait == TRAIT_SUPERPAGES;
    const struct drawn_step actions[] = {
        {VERB_MAP, .count = boot->superpages ? MAPPING_PAGES_MAX : 2 * boot->frames,
         .option = MAP_WRITABLE | (boot->superpages ? MAP_LARGE : 0)},
        {VERB_STORE, .count = 2 * boot->frames},
        {verbs[trait], .first = 1, .count = 1}};
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        ARRAY_PUSH(&sample.lines, (struct line){.actions = {actions[i]}, .action_count = 1});
    return sample;
}
