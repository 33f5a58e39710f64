#include "suite/verbs.h"

#include "abi/random.h"
#include "abi/syscall.h"
#include "base/text.h"
#include "suite/ini_file.h"
#include "suite/workload.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define RUN_LIMIT 100000
#define SUPERPAGE_MAPPINGS_MAX 24 /* so that all lie under one page directory */

/* Some pages of one region, in the order of use. */
struct selection {
    uint32_t region, count;
    uint32_t pages[MAPPING_PAGES_MAX];
    bool is_range;
};

/* Every field of a step has been checked against its limit by now. */
static union step make_step(enum step_code code, uint32_t region, uint32_t page, uint32_t small,
                            uint32_t large)
{
    return (union step){.code = code & 63,
                        .region = region & 63,
                        .page = page & 1023,
                        .small = small & 1023,
                        .large = large};
}

static struct region *regions_of(struct planner *planner)
{
    return planner->regions[planner->actors[planner->actor].process];
}

static bool number(struct planner *planner, const char *text, const char *what, uint32_t least,
                   uint32_t most, uint32_t *value)
{
    uint64_t wide = 0;
    bool ok = ini_number(text, what, least, most, &wide, planner->error);
    *value = (uint32_t)wide;
    return ok;
}

static bool find_region(struct planner *planner, const char *word, uint32_t *region)
{
    if (word == NULL || !isalpha((unsigned char)word[0]))
        return fail(planner->error, BLAME_INPUT, "expected a region's letter, not \"%s\"",
                    word != NULL ? word : "");
    *region = (uint32_t)(toupper((unsigned char)word[0]) - 'A');
    return true;
}

/* A3, A2..A5, A (all), A~ (all, shuffled), A? (any one), A$ (the one for this round). */
static bool select_pages(struct planner *planner, char *word, struct selection *selection)
{
    if (!find_region(planner, word, &selection->region))
        return false;
    uint32_t size = regions_of(planner)[selection->region].pages;
    if (size == 0)
        return fail(planner->error, BLAME_INPUT, "region %c is not mapped here", word[0]);
    uint32_t first = 0;
    uint32_t last = size - 1;
    selection->is_range = strcmp(word + 1, "~") != 0;
    if (strcmp(word + 1, "?") == 0) {
        first = last = random_below(&planner->random, size);
    } else if (strcmp(word + 1, "$") == 0) {
        first = last = planner->round % size;
    } else if (word[1] != '\0' && selection->is_range) {
        char *dots = strstr(word, "..");
        char *upper = dots != NULL ? dots + 2 + (toupper(dots[2]) == toupper(word[0])) : word + 1;
        if (dots != NULL)
            *dots = '\0';
        if (!number(planner, word + 1, "the page", 0, size - 1, &first) ||
            !number(planner, upper, "the last page", first, size - 1, &last))
            return false;
    }
    for (selection->count = 0; first + selection->count <= last; selection->count++)
        selection->pages[selection->count] = first + selection->count;
    if (!selection->is_range)
        shuffle(selection->pages, selection->count, &planner->random);
    return true;
}

static bool no_more(struct planner *planner, char *const *words)
{
    return words[0] == NULL || fail(planner->error, BLAME_INPUT, "unexpected \"%s\"", words[0]);
}

static bool access_pages(struct planner *planner, enum step_code code, char **words)
{
    do {
        struct selection selection = {0};
        if (!select_pages(planner, *words, &selection))
            return false;
        for (uint32_t i = 0; i < selection.count; i++)
            planner_reference(planner, selection.region, selection.pages[i], code == STEP_STORE);
    } while (*++words != NULL);
    return true;
}

/* run PATTERN PAGES COUNT [stores PERCENT] */
static bool run_pattern(struct planner *planner, enum step_code code, char **words)
{
    (void)code;
    struct selection selection = {0};
    uint32_t pattern;
    uint32_t count;
    uint32_t percent = 0;
    if (!ini_choice(words[0], "the pattern", pattern_names, &pattern, planner->error) ||
        !select_pages(planner, words[1], &selection) ||
        !number(planner, words[2], "the count", 1, RUN_LIMIT, &count))
        return false;
    bool has_stores = words[3] != NULL && strcasecmp(words[3], "stores") == 0;
    if ((has_stores && !number(planner, words[4], "the percentage of stores", 0, 100, &percent)) ||
        !no_more(planner, words + (has_stores ? 5 : 3)))
        return false;
    OWNED uint32_t *order = allocate(count * sizeof *order);
    workload_draw((enum pattern)pattern, selection.count, order, count, &planner->random);
    for (uint32_t i = 0; i < count; i++)
        planner_reference(planner, selection.region, selection.pages[order[i]],
                          random_below(&planner->random, 100) < percent);
    return true;
}

static bool count_mapping(struct planner *planner, struct region *region)
{
    /* A paged program's own segments and stacks need some of each too. */
    uint32_t reserve = planner->settings->boot.paged_program ? 5 * ACTOR_MAX : 0;
    region->mapping = planner->mapping_count++;
    if (planner->settings->boot.superpages &&
        planner->mapping_count + reserve > SUPERPAGE_MAPPINGS_MAX)
        return fail(planner->error, BLAME_INPUT,
                    "with superpages a test makes at most %d mappings, and has no paged program",
                    SUPERPAGE_MAPPINGS_MAX);
    planner->virtual_pages += region->pages;
    if (planner->mapping_count + reserve <= MAPPING_MAX &&
        planner->virtual_pages + 2 * reserve <= VIRTUAL_PAGE_MAX)
        return true;
    return fail(planner->error, BLAME_INPUT,
                "a test makes at most %u mappings of %u pages in all, forked ones included",
                MAPPING_MAX - reserve, VIRTUAL_PAGE_MAX - 2 * reserve);
}

/* map REGION PAGES [shared] [read-only] [file OFFSET] [large] */
static bool map(struct planner *planner, enum step_code code, char **words)
{
    static const char *const options[] = {"shared", "read-only", "file", "large", NULL};
    static const uint32_t option_flags[] = {MAP_SHARED, MAP_WRITABLE, MAP_FILE, MAP_LARGE};
    uint32_t letter = 0;
    uint32_t pages;
    uint32_t flags = MAP_WRITABLE;
    uint32_t offset = 0;
    if (!find_region(planner, words[0], &letter) ||
        !number(planner, words[1], "the size", 1, MAPPING_PAGES_MAX, &pages))
        return false;
    struct region *region = &regions_of(planner)[letter];
    if (words[0][1] != '\0' || region->pages > 0)
        return fail(planner->error, BLAME_INPUT, "\"%s\" is not the letter of a free region",
                    words[0]);
    for (words += 2; *words != NULL; words++) {
        uint32_t option;
        if (!ini_choice(*words, "an option of map", options, &option, planner->error))
            return false;
        flags = option == 1 ? flags & ~option_flags[option] : flags | option_flags[option];
        if (option == 2 && !number(planner, *++words, "the offset", 0, FILE_BLOCKS, &offset))
            return false;
    }
    if (flags & MAP_FILE && FIRST_MAP_BLOCK + offset + pages > FIRST_READ_BLOCK)
        return fail(planner->error, BLAME_INPUT, "the file has only %d pages",
                    FIRST_READ_BLOCK - FIRST_MAP_BLOCK);
    if (flags & MAP_LARGE && (!planner->settings->boot.superpages || pages != MAPPING_PAGES_MAX ||
                              flags & (MAP_FILE | MAP_SHARED)))
        return fail(planner->error, BLAME_INPUT,
                    "`large` needs `superpages = yes`, and 512 pages that are neither shared nor "
                    "of a file");
    region->pages = pages;
    planner_add(planner, make_step(code, letter, flags, pages, FIRST_MAP_BLOCK + offset));
    return count_mapping(planner, region);
}

/* unmap, trim, pin, unpin, read and hammer take one run of pages. */
static bool act_on_range(struct planner *planner, enum step_code code, char **words)
{
    struct selection range = {0};
    if (!select_pages(planner, words[0], &range) || !no_more(planner, words + 1))
        return false;
    uint32_t most = code == STEP_HAMMER ? 1 : FILE_BLOCKS - FIRST_READ_BLOCK;
    if (!range.is_range || (range.count > most && (code == STEP_HAMMER || code == STEP_READ)))
        return fail(planner->error, BLAME_INPUT, "this takes pages in order%s",
                    code == STEP_HAMMER ? ", and only one" : "; read takes at most 64");
    uint32_t large = 0;
    if (code == STEP_READ)
        large = FIRST_READ_BLOCK + random_below(&planner->random, most - range.count + 1);
    if (code == STEP_HAMMER) {
        large = (uint32_t)random_next(&planner->random) >> 1 | 1;
        planner->last_writer[range.region][range.pages[0]] = (uint8_t)(planner->actor + 1);
    }
    planner_add(planner, make_step(code, range.region, range.pages[0], range.count, large));
    if (code == STEP_HAMMER)
        planner_pass_on(planner);
    if (code == STEP_UNMAP && planner->expected == VM_OK)
        regions_of(planner)[range.region].pages = 0;
    if (code == STEP_TRIM && planner->expected == VM_OK)
        regions_of(planner)[range.region].pages = range.pages[0];
    return code != STEP_TRIM || (planner->settings->boot.superpages && range.pages[0] > 0) ||
           fail(planner->error, BLAME_INPUT,
                "`trim` needs `superpages = yes`, and leaves at least one page");
}

static bool name_actor(struct planner *planner, const char *name)
{
    static const char *const reserved[] = {"repeat", "end", NULL};
    bool is_free = name != NULL && strlen(name) < sizeof planner->actors[0].name &&
                   name_index(reserved, name) < 0;
    for (uint32_t i = 0; is_free && i < planner->actor_count; i++)
        is_free = strcasecmp(planner->actors[i].name, name) != 0;
    if (!is_free || planner->actor_count == ACTOR_MAX)
        return fail(planner->error, BLAME_INPUT,
                    "a new actor needs a short name of its own, and a test has at most %d",
                    ACTOR_MAX);
    snprintf(planner->actors[planner->actor_count].name, sizeof planner->actors[0].name, "%s",
             name);
    return true;
}

/* fork NAME [cpu N] [priority N], and thread NAME [cpu N] */
static bool start_actor(struct planner *planner, enum step_code code, char **words)
{
    static const char *const options[] = {"cpu", "priority", NULL};
    uint32_t values[] = {1, 1};
    if (!name_actor(planner, words[0]))
        return false;
    for (words++; *words != NULL; words += 2) {
        uint32_t option;
        if (!ini_choice(words[0], "the option", options, &option, planner->error) ||
            !number(planner, words[1], words[0], option,
                    option == 0 ? planner->settings->boot.cpus - 1 : 1000, &values[option]))
            return false;
    }
    uint32_t child = planner->actor_count;
    planner_add(planner, make_step(code, 0, values[0], child, values[1]));
    if (planner->expected != VM_OK)
        return true;
    planner->actor_count++;
    planner->actors[child].alive = true;
    planner->actors[child].process =
        code == STEP_FORK ? child : planner->actors[planner->actor].process;
    for (uint32_t letter = 0; code == STEP_FORK && letter < REGION_MAX; letter++) {
        planner->regions[child][letter] = regions_of(planner)[letter];
        if (planner->regions[child][letter].pages > 0 &&
            !count_mapping(planner, &planner->regions[child][letter]))
            return false;
    }
    return true;
}

const char *const disk_command_names[] = {"stall",      "await", "resume",      "fail-writes",
                                          "fail-reads", "mend",  "await-write", "fail-write",
                                          "fail-read",  NULL};

static bool control_disk(struct planner *planner, enum step_code code, char **words)
{
    uint32_t command;
    uint32_t nth = 1;
    if (!ini_choice(*words++, "what the disk does", disk_command_names, &command, planner->error) ||
        (command >= DISK_FAIL_WRITE && *words != NULL &&
         !number(planner, *words++, "the transfer's number", 1, RUN_LIMIT, &nth)))
        return false;
    planner_add(planner, make_step(code, 0, 0, command, nth));
    return no_more(planner, words);
}

/* tick [COUNT] */
static bool tick(struct planner *planner, enum step_code code, char **words)
{
    uint32_t count = 1;
    if (words[0] != NULL && !number(planner, *words++, "the count", 1, RUN_LIMIT, &count))
        return false;
    planner_add(planner, make_step(code, 0, 0, 0, count - 1));
    return no_more(planner, words);
}

/* settle, exit; and wait, which only takes the turn. */
static bool act_plainly(struct planner *planner, enum step_code code, char **words)
{
    if (code != STEP_WAIT)
        planner_add(planner, make_step(code, 0, 0, TURN_NOBODY, 0));
    if (code == STEP_EXIT) {
        planner->actors[planner->actor].alive = false;
        planner_pass_on(planner);
    }
    return no_more(planner, words);
}

bool planner_act(struct planner *planner, char *text)
{
    static const struct {
        const char *name;
        enum step_code code;
        bool (*act)(struct planner *planner, enum step_code code, char **words);
    } verbs[] = {
        {"load", STEP_LOAD, access_pages},         {"store", STEP_STORE, access_pages},
        {"run", STEP_LOAD, run_pattern},           {"map", STEP_MAP, map},
        {"unmap", STEP_UNMAP, act_on_range},       {"pin", STEP_PIN, act_on_range},
        {"unpin", STEP_UNPIN, act_on_range},       {"read", STEP_READ, act_on_range},
        {"hammer", STEP_HAMMER, act_on_range},     {"fork", STEP_FORK, start_actor},
        {"thread", STEP_THREAD, start_actor},      {"disk", STEP_DISK, control_disk},
        {"trim", STEP_TRIM, act_on_range},         {"tick", STEP_TICK, tick},
        {"settle", STEP_DAEMON_WAIT, act_plainly}, {"exit", STEP_EXIT, act_plainly},
        {"wait", STEP_WAIT, act_plainly},
    };
    const char *names[COUNT_OF(verbs) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        names[i] = verbs[i].name;

    /* The words end with several NULLs, so a verb may look a few past the last. */
    size_t most = strlen(text) / 2 + 1;
    OWNED char **words = allocate((most + 8) * sizeof *words);
    char *rest = NULL;
    for (size_t i = 0; i < most; i++)
        words[i] = strtok_r(i == 0 ? text : NULL, " \t,", &rest);
    uint32_t verb;
    return ini_choice(words[0], "the step", names, &verb, planner->error) &&
           verbs[verb].act(planner, verbs[verb].code, words + 1);
}
