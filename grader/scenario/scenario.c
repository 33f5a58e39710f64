#include "scenario/scenario.h"

#include "abi/syscall.h"
#include "suite/test_file.h"
#include "suite/verbs.h"
#include "suite/workload.h"

#include <inttypes.h>
#include <stdlib.h>

struct scenario scenario_copy(const struct scenario *scenario)
{
    struct scenario copy = {.machine = scenario->machine};
    ARRAY_FOR_EACH (line, &scenario->lines)
        ARRAY_PUSH(&copy.lines, *line);
    return copy;
}

void scenario_free(struct scenario *scenario)
{
    free(TAKE(*scenario).lines.items);
}

static const char *name_of(uint32_t actor)
{
    static const char *const names[ACTOR_MAX + 1] = {
        "main", "a1", "a2", "a3", "a4", "a5", "a6", "a7", "a8", "a9", "a10", "a11", "daemon"};
    return names[actor];
}

static void write_options(const struct drawn_step *action, struct buffer *text)
{
    uint32_t option = action->option;
    switch (action->verb) {
    case VERB_MAP:
        buffer_format(text, " %u%s%s%s", action->count, option & MAP_SHARED ? " shared" : "",
                      option & MAP_WRITABLE ? "" : " read-only",
                      option & MAP_LARGE ? " large" : "");
        if (option & MAP_FILE)
            buffer_format(text, " file %u", action->number);
        break;
    case VERB_RUN:
        buffer_format(text, " %u stores 40", action->number);
        break;
    case VERB_THREAD:
    case VERB_FORK:
        buffer_format(text, " %s cpu %u", name_of(action->first), option);
        if (action->number > 1)
            buffer_format(text, " priority %u", action->number);
        break;
    case VERB_DISK:
    case VERB_TICK:
        if (action->verb == VERB_DISK)
            buffer_format(text, " %s", disk_command_names[option]);
        if (action->number > 1)
            buffer_format(text, " %u", action->number);
        break;
    default:
        break;
    }
}

static void write_action(const struct drawn_step *action, struct buffer *text)
{
    static const char *const verbs[VERB_COUNT] = {
        "load",  "store", "run",    "hammer", "pin",  "unpin", "read",   "trim",
        "unmap", "map",   "thread", "fork",   "exit", "tick",  "settle", "disk"};
    char letter = (char)('A' + action->region);
    buffer_format(text, "%s: %s", name_of(action->actor), verbs[action->verb]);
    if (action->verb == VERB_RUN)
        buffer_format(text, " %s", pattern_names[action->option]);
    if (action->verb <= VERB_MAP)
        buffer_format(text, " %c", letter);
    if (action_has_pages(action))
        buffer_format(text, "%u", action->first);
    if (action_has_pages(action) && action->count > 1)
        buffer_format(text, "..%c%u", letter, action->first + action->count - 1);
    write_options(action, text);
}

/* The others end their work first, as a kernel may make that wait for the pages of the read(). */
static void write_stall(const struct line *line, struct buffer *text)
{
    const char *other = name_of(line->actions[1].actor);
    for (uint32_t i = 1; i < line->action_count; i++)
        buffer_format(text, "%s: wait\n", name_of(line->actions[i].actor));
    buffer_format(text, "%s: disk stall\n", name_of(line->actions->actor));
    write_action(line->actions, text);
    buffer_format(text, " &\n%s: disk await\n", other);
    for (uint32_t i = 1; i < line->action_count; i++) {
        write_action(&line->actions[i], text);
        buffer_add_text(text, "\n");
    }
    buffer_format(text, "%s: disk resume\n", other);
}

static void write_line(const struct line *line, struct buffer *text)
{
    if (line->rounds > 1)
        buffer_format(text, "repeat: %u\n", line->rounds);
    for (uint32_t i = 0; i < line->action_count; i++) {
        buffer_add_text(text, i > 0 ? " | " : "");
        write_action(&line->actions[i], text);
    }
    for (const struct decision *decision = line->decisions;
         decision < line->decisions + line->decision_count; decision++)
        buffer_format(text, " @ %s %u %s", name_of(decision->actor), decision->point,
                      name_of(decision->next));
    buffer_add_text(text, line->manner == MANNER_BACKGROUND ? " &\n" : "\n");
    buffer_add_text(text, line->rounds > 1 ? "end:\n" : "");
}

void scenario_write(const struct scenario *scenario, struct buffer *text)
{
    struct machine_settings defaults = test_defaults().machine;
    machine_settings_write(&scenario->machine, &defaults, text);
    buffer_add_text(text, "\n[judge]\nerrors = justified\nneedless-writes = forbidden\nexit = yes\n"
                          "\n[steps]\n");
    ARRAY_FOR_EACH (line, &scenario->lines)
        (line->manner == MANNER_STALL ? write_stall : write_line)(line, text);
    if (scenario->lines.count == 0)
        buffer_add_text(text, "main: wait\n");
}

static uint32_t bit_if(bool holds, enum trait trait)
{
    return holds ? 1U << trait : 0;
}

uint32_t scenario_traits(const struct scenario *scenario)
{
    const struct boot_config *boot = &scenario->machine.boot;
    uint32_t traits =
        bit_if(boot->swap_slots < test_defaults().machine.boot.swap_slots, TRAIT_ERRORS) |
        bit_if(scenario->machine.tick_every > 0, TRAIT_TICKS) |
        bit_if(boot->frames > 30, TRAIT_LARGE) | bit_if(boot->paged_program, TRAIT_PAGED_PROGRAM) |
        bit_if(boot->clean_low > 0, TRAIT_DAEMON) | bit_if(boot->allocation != 0, TRAIT_QUOTAS) |
        bit_if(boot->superpages, TRAIT_SUPERPAGES) | bit_if(boot->tags > 0, TRAIT_TAGS);
    ARRAY_FOR_EACH (line, &scenario->lines) {
        for (uint32_t i = 0; i < line->action_count; i++) {
            enum verb verb = line->actions[i].verb;
            traits |= bit_if(verb == VERB_THREAD, TRAIT_THREADS) |
                      bit_if(verb == VERB_DISK, TRAIT_ERRORS) |
                      bit_if(verb == VERB_TICK, TRAIT_TICKS) | bit_if(verb == VERB_PIN, TRAIT_PIN) |
                      bit_if(verb == VERB_READ, TRAIT_READ) |
                      bit_if(verb == VERB_FORK, TRAIT_FORK) |
                      bit_if(verb == VERB_MAP && line->actions[i].option & MAP_SHARED,
                             TRAIT_SHARED_MAPPING);
        }
    }
    return traits;
}
