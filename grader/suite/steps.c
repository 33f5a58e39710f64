/*
 * Statements run in the order written: one turn passes from actor to actor. A statement with "&"
 * passes the turn on before it starts, and one with "|" lends it to a rival in mid-hook. With "@",
 * decisions say where the racers change over; see kernel/schedule.h.
 */
#include "suite/steps.h"

#include "abi/random.h"
#include "abi/syscall.h"
#include "base/text.h"
#include "suite/ini_file.h"
#include "suite/verbs.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define REPEAT_LIMIT 10000

static void add_for(struct planner *planner, uint32_t actor, enum step_code code, uint32_t small)
{
    planner->actor = actor;
    planner_add(planner, (union step){.code = code & 63, .small = small & 1023});
}

static void take_turn(struct planner *planner, uint32_t actor)
{
    if (planner->passes_on)
        planner->plan->actors[planner->holder].items[planner->passing_step].step.small =
            actor & 1023;
    else if (planner->holder != actor)
        add_for(planner, planner->holder, STEP_GIVE, actor);
    if (planner->passes_on || planner->holder != actor)
        add_for(planner, actor, STEP_WAIT, 0);
    planner->passes_on = false;
    planner->actor = planner->holder = actor;
}

static bool find_actor(struct planner *planner, const char *name, uint32_t *actor)
{
    for (*actor = 0; *actor < planner->actor_count; (*actor)++)
        if (strcasecmp(planner->actors[*actor].name, name) == 0)
            return planner->actors[*actor].alive ||
                   fail(planner->error, BLAME_INPUT, "\"%s\" has exited", name);
    return fail(planner->error, BLAME_INPUT,
                "there is no actor \"%s\": the first is main, and fork and thread name others",
                name);
}

static bool act_expecting(struct planner *planner, char *text)
{
    char *arrow = strstr(text, "->");
    uint32_t expected = VM_OK;
    if (arrow != NULL) {
        *arrow = '\0';
        if (!ini_choice(text_trim(arrow + 2), "the result", result_names, &expected,
                        planner->error))
            return false;
    }
    planner->expected = (enum vm_result)expected;
    return planner_act(planner, text);
}

/* The rival's step runs while the leader is held at its race point number `point`. */
static bool race(struct planner *planner, char *leading, char *rivalling, uint32_t point)
{
    uint32_t leader = planner->actor;
    uint32_t rival;
    char *name = strsep(&rivalling, ":");
    if (rivalling == NULL)
        return fail(planner->error, BLAME_INPUT, "expected \"| actor: step\"");
    if (!find_actor(planner, text_trim(name), &rival))
        return false;
    planner_add(planner, (union step){.code = STEP_ARM, .small = rival & 1023, .large = point});
    if (!act_expecting(planner, leading))
        return false;
    if (planner->passes_on || rival == leader)
        return fail(planner->error, BLAME_INPUT,
                    "a race needs two actors, and the first must not exit or hammer");
    add_for(planner, leader, STEP_DISARM, 0);
    add_for(planner, rival, STEP_WAIT, 0);
    planner->holder = rival;
    if (!act_expecting(planner, rivalling))
        return false;
    take_turn(planner, leader);
    return true;
}

struct racer {
    uint32_t actor;
    char *text;
};

/* A decision names a racer, or the daemon. */
static bool find_thread(struct planner *planner, const char *name, const struct racer *racers,
                        uint32_t count, uint32_t *thread)
{
    for (uint32_t i = 0; i < count; i++) {
        *thread = FIRST_ACTOR_THREAD + racers[i].actor;
        if (strcasecmp(planner->actors[racers[i].actor].name, name) == 0)
            return true;
    }
    *thread = DAEMON_THREAD;
    return strcasecmp(name, "daemon") == 0 ||
           fail(planner->error, BLAME_INPUT, "\"%s\" has no step in this race", name);
}

static bool add_decision(struct planner *planner, const char *text, const struct racer *racers,
                         uint32_t count, union step *step)
{
    OWNED_STRINGS words = ini_words(text);
    uint32_t thread = 0;
    uint32_t next = 0;
    uint64_t point = 0;
    if (words.count != 3)
        return fail(planner->error, BLAME_INPUT,
                    "a decision names who is held, at which point, and who goes on: \"@ main 3 "
                    "child\"");
    bool ok = find_thread(planner, words.items[0], racers, count, &thread) &&
              ini_number(words.items[1], "the point", 0, UINT32_MAX, &point, planner->error) &&
              find_thread(planner, words.items[2], racers, count, &next);
    *step = (union step){
        .code = STEP_DECIDE, .page = thread & 1023, .small = next & 1023, .large = (uint32_t)point};
    return ok;
}

static bool read_racers(struct planner *planner, char *text, struct racer *racers, uint32_t *count)
{
    racers[0] = (struct racer){planner->actor, strsep(&text, "|")};
    for (*count = 1; text != NULL; (*count)++) {
        char *step = strsep(&text, "|");
        char *name = strsep(&step, ":");
        if (step == NULL || *count == RACERS_MAX)
            return fail(planner->error, BLAME_INPUT,
                        "a race is up to %d times \"actor: step\", with | between them",
                        RACERS_MAX);
        racers[*count].text = step;
        if (!find_actor(planner, text_trim(name), &racers[*count].actor))
            return false;
        for (uint32_t i = 0; i < *count; i++)
            if (racers[i].actor == racers[*count].actor)
                return fail(planner->error, BLAME_INPUT, "\"%s\" cannot race with itself",
                            text_trim(name));
    }
    return true;
}

/* Each rival gives the first racer a turn when it has ended, by a step of its own or by its exit.
 */
static bool add_racer(struct planner *planner, const struct racer *racer, uint32_t first)
{
    if (racer->actor != first)
        add_for(planner, racer->actor, STEP_WAIT, 0);
    add_for(planner, racer->actor, STEP_JOIN, 0);
    if (!act_expecting(planner, racer->text))
        return false;
    if (!planner->passes_on) {
        add_for(planner, racer->actor, STEP_LEAVE, racer->actor != first ? first : TURN_NOBODY);
        return true;
    }
    planner->plan->actors[racer->actor].items[planner->passing_step].step.small = first & 1023;
    planner->passes_on = false;
    planner->holder = first;
    return (racer->actor != first && !planner->actors[racer->actor].alive) ||
           fail(planner->error, BLAME_INPUT,
                "in a race with decisions nobody may hammer, and the first must not exit");
}

static bool race_by_decisions(struct planner *planner, char *decisions)
{
    struct racer racers[RACERS_MAX];
    union step steps[DECISIONS_MAX];
    uint32_t count = 0;
    uint32_t decided = 0;
    uint32_t actors = 0;
    if (!read_racers(planner, strsep(&decisions, "@"), racers, &count))
        return false;
    while (decisions != NULL) {
        if (decided == DECISIONS_MAX)
            return fail(planner->error, BLAME_INPUT, "a race has at most %d decisions",
                        DECISIONS_MAX);
        if (!add_decision(planner, strsep(&decisions, "@"), racers, count, &steps[decided++]))
            return false;
    }
    for (uint32_t i = 0; i < count; i++)
        actors |= racers[i].actor << 4 * i;
    planner_add(planner, (union step){.code = STEP_LINE_UP, .small = count & 7, .large = actors});
    for (uint32_t i = 0; i < decided; i++)
        planner_add(planner, steps[i]);
    for (uint32_t i = 0; i < count; i++)
        if (!add_racer(planner, &racers[i], racers[0].actor))
            return false;
    for (uint32_t i = 1; i < count; i++)
        add_for(planner, racers[0].actor, STEP_WAIT, 0);
    return true;
}

static bool compile_statement(struct planner *planner, const struct statement *statement,
                              uint32_t race_point)
{
    OWNED char *copy = copy_string(statement->text);
    char *text = copy;
    uint32_t actor;
    planner->line = statement->line;
    if (!find_actor(planner, statement->actor, &actor))
        return false;
    take_turn(planner, actor);
    if (strchr(text, '@') != NULL)
        return race_by_decisions(planner, text);
    if (strchr(text, '|') != NULL) {
        char *leading = strsep(&text, "|");
        return race(planner, leading, text, race_point);
    }
    bool in_background = text_ends_with(text, "&");
    if (in_background) {
        text[strlen(text) - 1] = '\0';
        add_for(planner, actor, STEP_GIVE, 0);
        planner_pass_on(planner);
    }
    size_t passing_step = planner->passing_step;
    if (!act_expecting(planner, text))
        return false;
    /* An exit in the background has given its turn away already. */
    if (in_background && planner->passing_step != passing_step) {
        planner->plan->actors[actor].items[planner->passing_step].step.small = TURN_NOBODY;
        planner->passing_step = passing_step;
    }
    return planner->step_count <= PLAN_STEP_LIMIT ||
           fail(planner->error, BLAME_INPUT, "a test has at most %d steps", PLAN_STEP_LIMIT);
}

static bool is_word(const struct statement *statement, const char *word)
{
    return strcmp(statement->actor, word) == 0;
}

/* Over its rounds, a race in the block visits race points 1 to `rounds`, from a seeded start. */
static bool compile_block(struct planner *planner, const struct statement **next,
                          const struct statement *end)
{
    const struct statement *first = *next + 1;
    uint64_t rounds;
    planner->line = (*next)->line;
    if (!ini_number((*next)->text, "repeat", 1, REPEAT_LIMIT, &rounds, planner->error))
        return false;
    for (*next = first; *next < end && !is_word(*next, "end") && !is_word(*next, "repeat");)
        (*next)++;
    if (*next == end || !is_word(*next, "end"))
        return fail(planner->error, BLAME_INPUT, "\"repeat\" needs an \"end:\", and cannot nest");
    uint32_t start = random_below(&planner->random, (uint32_t)rounds);
    for (planner->round = 0; planner->round < rounds; planner->round++)
        for (const struct statement *statement = first; statement < *next; statement++)
            if (!compile_statement(planner, statement,
                                   1 + (start + planner->round) % (uint32_t)rounds))
                return false;
    planner->round = 0;
    return true;
}

/* Taking a turn waits for an actor's work in the background. Main goes last. */
static void finish(struct planner *planner, bool exits)
{
    planner->line = 0;
    planner->expected = VM_OK;
    for (uint32_t actor = planner->actor_count; actor-- > 0;) {
        if (!planner->actors[actor].alive)
            continue;
        take_turn(planner, actor);
        if (exits) {
            add_for(planner, actor, STEP_EXIT, TURN_NOBODY);
            planner_pass_on(planner);
        }
    }
    if (!planner->passes_on)
        planner_add(planner, (union step){.code = STEP_FINISH});
}

static struct planner *planner_create(struct plan *plan, const struct machine_settings *settings,
                                      uint64_t seed, struct error *error)
{
    struct planner *planner = allocate(sizeof *planner);
    planner->plan = plan;
    planner->settings = settings;
    planner->random = seed;
    planner->error = error;
    planner->actors[0] = (struct actor){.name = "main", .alive = true};
    planner->actor_count = 1;
    return planner;
}

bool plan_compile(const struct test *test, const struct machine_settings *settings, uint64_t seed,
                  struct plan *plan, struct error *error)
{
    OWNED struct planner *planner = planner_create(plan, settings, seed, error);
    const struct statement *end = test->statements.items + test->statements.count;
    for (const struct statement *next = test->statements.items; next < end; next++)
        if (!(is_word(next, "repeat") ? compile_block(planner, &next, end)
                                      : compile_statement(planner, next, 1)))
            return fail_within(error, "%s:%u", test->path, planner->line);
    finish(planner, test->exits);
    for (uint32_t actor = 0; actor < planner->actor_count; actor++)
        memcpy(plan->names[actor], planner->actors[actor].name, ACTOR_NAME_SIZE);
    return true;
}

bool plan_from_trace(const struct trace *trace, uint32_t tick_every, struct plan *plan,
                     struct error *error)
{
    if (trace->labels.count > SLOT_MAX || trace->count > PLAN_STEP_LIMIT)
        return fail(error, BLAME_INPUT,
                    "replay takes at most %d references to %d pages, and this has %zu to %zu; sim "
                    "takes more",
                    PLAN_STEP_LIMIT, SLOT_MAX, trace->count, trace->labels.count);
    struct machine_settings settings = {.tick_every = tick_every};
    OWNED struct planner *planner = planner_create(plan, &settings, 0, error);
    for (uint32_t region = 0; region * MAPPING_PAGES_MAX < trace->labels.count; region++) {
        size_t left = trace->labels.count - region * MAPPING_PAGES_MAX;
        OWNED char *map = format_string("map %c %zu", 'A' + region,
                                        left < MAPPING_PAGES_MAX ? left : MAPPING_PAGES_MAX);
        if (!planner_act(planner, map))
            return false;
    }
    ARRAY_FOR_EACH (reference, &trace->references)
        planner_reference(planner, REFERENCE_PAGE(*reference) / MAPPING_PAGES_MAX,
                          REFERENCE_PAGE(*reference) % MAPPING_PAGES_MAX,
                          *reference & REFERENCE_STORE);
    finish(planner, false);
    return true;
}

void plan_free(struct plan *plan)
{
    for (size_t actor = 0; actor < ACTOR_MAX; actor++)
        free(plan->actors[actor].items);
    free(plan->references.items);
    *plan = (struct plan){0};
}
