#include "suite/test_file.h"

#include "abi/layout.h"
#include "base/text.h"
#include "suite/ini_file.h"
#include "suite/machine_settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SCRIPTS_MAX 16
#define GRADED_SHRINKS 60 /* few, since one mistake can fail every generated test */

struct reading {
    struct test *test;
    struct strings seen; /* "section key" of the keys that may stand only once */
    struct hasher hasher;
    uint32_t marks_line, ranked_line, baseline_demand_line, program_line; /* or 0 */
    uint32_t generate_line, drawn_line; /* the second sets what a generated test draws */
};

struct test test_defaults(void)
{
    return (struct test){
        .weight = 1,
        .is_about = {[PIECE_PAGER] = true, [PIECE_BITMAP] = true, [PIECE_POLICY] = true},
        .machine.boot = {.cpus = 2,
                         .frames = 4,
                         .swap_slots = 512,
                         .policy = "fifo",
                         .tau = 4,
                         .initial_quota = 2},
        .generation = {.allowed = ALL_TRAITS, .shrinks = GRADED_SHRINKS},
        .tick_budget = 400000000,
        .event_budget = 300000,
    };
}

static char *lower_copy(const char *text, size_t length)
{
    char *copy = format_string("%.*s", (int)length, text);
    for (char *next = copy; *next != '\0'; next++)
        *next = (char)tolower((unsigned char)*next);
    return copy;
}

static void add_names(struct strings *list, const char *value, const char *needless_prefix)
{
    OWNED char *text = lower_copy(value, strlen(value));
    OWNED_STRINGS names = ini_words(text);
    ARRAY_FOR_EACH (name, &names)
        strings_add(list, "%s",
                    *name +
                        (text_starts_with(*name, needless_prefix) ? strlen(needless_prefix) : 0));
}

char *test_find_beside(const struct test *test, const char *name)
{
    const char *slash = strrchr(test->path, '/');
    OWNED char *folder = slash != NULL
                             ? format_string("%.*s", (int)(slash - test->path), test->path)
                             : copy_string(".");
    return ini_find(folder, name);
}

static bool read_program(struct test *test, const char *name, struct error *error)
{
    OWNED char *path = test_find_beside(test, name);
    OWNED_BUFFER source = {0};
    if (!text_read(path, INI_FILE_LIMIT, &source, error))
        return false;
    test->program_source = buffer_take(&source);
    test->program_name = copy_string(name);
    return true;
}

static bool set_test_key(struct test *test, const char *key, const char *value, struct error *error)
{
    uint64_t number = 0;
    uint32_t index = 0;
    bool ok = true;
    if (strcmp(key, "format") == 0) {
        ok =
            ini_number(value, "the format that this pagelab reads", 1, TEST_FORMAT, &number, error);
    } else if (strcmp(key, "about") == 0) {
        test->about = text_clean(value, strlen(value));
    } else if (strcmp(key, "part") == 0) {
        test->part = lower_copy(value, strlen(value));
    } else if (strcmp(key, "rule") == 0) {
        ok = ini_choice(value, key, rule_names + 1, &index, error);
        test->rule = (enum rule)(index + 1);
    } else if (strcmp(key, "weight") == 0) {
        ok = ini_number(value, key, 1, 1000, &number, error);
        test->weight = (uint32_t)number;
    } else if (strcmp(key, "needs") == 0) {
        add_names(&test->needs, value, "");
    } else if (strcmp(key, "uses") == 0) {
        add_names(&test->uses, value, "");
    } else if (strcmp(key, "files") == 0) {
        add_names(&test->files, value, "student/");
        ok = test->files.count > 0 || fail(error, BLAME_INPUT, "`files` names no file");
    } else if (strcmp(key, "program") == 0) {
        ok = read_program(test, value, error);
    } else {
        ok = fail(error, BLAME_INPUT, "[test] has no key \"%s\"", key);
    }
    return ok;
}

static bool read_amount(struct demand *demand, char *text, struct error *error)
{
    char *percent = strchr(text, '%');
    if (percent != NULL) {
        *percent = '\0';
        demand->yardstick = YARDSTICK_BASELINE;
        if (strcasecmp(text_trim(percent + 1), "of baseline") != 0)
            return fail(error, BLAME_INPUT, "a percentage must read like \"90%% of baseline\"");
    }
    return ini_number(text_trim(text), "the amount", 0, UINT32_MAX, &demand->amount, error);
}

static bool add_demand(struct test *test, bool is_proof, const char *value, struct error *error)
{
    OWNED char *text = copy_string(value);
    char *sign = strpbrk(text, "<>=");
    if (sign == NULL || (sign[0] != '=' && sign[1] != '='))
        return fail(error, BLAME_INPUT, "expected a fact, then <=, >= or =, then an amount");
    struct demand demand = {.is_proof = is_proof, .relation = sign[0]};
    char *amount = sign + 1 + (sign[1] == '=');
    *sign = '\0';
    uint32_t fact;
    if (!ini_choice(text_trim(text), "the fact", fact_names, &fact, error) ||
        !read_amount(&demand, amount, error))
        return false;
    demand.fact = (enum fact)fact;
    ARRAY_PUSH(&test->demands, demand);
    return true;
}

static bool add_scripts(struct test *test, const char *value, struct error *error)
{
    OWNED_STRINGS names = ini_words(value);
    ARRAY_FOR_EACH (name, &names)
        ARRAY_PUSH(&test->scripts, (struct script){.name = copy_string(*name)});
    if (test->scripts.count > SCRIPTS_MAX)
        return fail(error, BLAME_INPUT, "a test has at most %d scripts", SCRIPTS_MAX);
    return names.count > 0 || fail(error, BLAME_INPUT, "`script` names no file");
}

static bool set_judge_key(struct test *test, const char *key, const char *value,
                          struct error *error)
{
    if (strcmp(key, "prove") == 0 || strcmp(key, "require") == 0)
        return add_demand(test, key[0] == 'p', value, error);
    if (strcmp(key, "needless-writes") == 0)
        return ini_either(value, key, "allowed", "forbidden", &test->forbid_needless_writes, error);
    if (strcmp(key, "victims") == 0) {
        uint32_t index = 0;
        bool ok = ini_choice(value, key, victim_check_names, &index, error);
        test->victims = (enum victim_check)index;
        return ok;
    }
    if (strcmp(key, "script") == 0)
        return add_scripts(test, value, error);
    if (strcmp(key, "ranked") == 0)
        return ini_yes_or_no(value, key, &test->is_ranked, error);
    if (strcmp(key, "checked") == 0)
        return ini_yes_or_no(value, key, &test->is_checked, error);
    if (strcmp(key, "results") == 0)
        return ini_either(value, key, "any", "reference", &test->compares_results, error);
    if (strcmp(key, "errors") == 0)
        return ini_either(value, key, "written", "justified", &test->justifies_errors, error);
    if (strcmp(key, "exit") == 0)
        return ini_yes_or_no(value, key, &test->exits, error);
    if (strcmp(key, "tick-budget") == 0)
        return ini_number(value, key, 1, UINT64_MAX, &test->tick_budget, error);
    if (strcmp(key, "event-budget") == 0)
        return ini_number(value, key, 1, UINT64_MAX, &test->event_budget, error);
    return fail(error, BLAME_INPUT, "[judge] has no key \"%s\"", key);
}

static bool is_repeated(struct reading *reading, const struct ini_entry *entry)
{
    static const char *const repeatable[] = {"prove", "require", "needs", "files", "script", NULL};
    OWNED char *name = format_string("%s %s", entry->section, entry->key);
    if (strings_hold(&reading->seen, name))
        return true;
    if (name_index(repeatable, entry->key) < 0)
        strings_add(&reading->seen, "%s", name);
    return false;
}

static bool take_entry(struct reading *reading, const struct ini_entry *entry, struct error *error)
{
    struct test *test = reading->test;
    const char *section = entry->section;
    if (strcmp(section, "test") != 0) {
        hasher_add_text(&reading->hasher, section);
        hasher_add_text(&reading->hasher, entry->key);
        hasher_add_text(&reading->hasher, entry->value);
    }
    if (strcmp(section, "steps") == 0) {
        struct statement statement = {entry->line, copy_string(entry->key),
                                      copy_string(entry->value)};
        ARRAY_PUSH(&test->statements, statement);
        return true;
    }
    if (is_repeated(reading, entry))
        return fail(error, BLAME_INPUT, "\"%s\" is given twice in [%s]", entry->key, section);
    if (strcmp(section, "test") == 0)
        return set_test_key(test, entry->key, entry->value, error);
    if (strcmp(section, "judge") == 0)
        return set_judge_key(test, entry->key, entry->value, error);
    if (strcmp(section, "generate") == 0)
        return generation_set(&test->generation, entry->key, entry->value, error);
    if (strcmp(section, "baseline") == 0) {
        if (!test->has_baseline)
            test->baseline = test->machine;
        test->has_baseline = true;
        return machine_settings_set(&test->baseline, entry->key, entry->value, error);
    }
    if (strcmp(section, "machine") != 0 && strcmp(section, "races") != 0)
        return fail(
            error, BLAME_INPUT,
            "[%s] is not a section: use test, machine, races, baseline, judge, steps or generate",
            section);
    if (test->has_baseline)
        return fail(error, BLAME_INPUT, "[%s] must come before [baseline], which starts from it",
                    section);
    if (section[0] == 'r')
        return race_settings_set(&test->machine, entry->key, entry->value, error);
    return machine_settings_set(&test->machine, entry->key, entry->value, error);
}

/* Some mistakes show only when the whole file, or the whole suite, has been read. */
static void note_line(struct reading *reading, const struct ini_entry *entry)
{
    struct test *test = reading->test;
    while (test->needs_lines.count < test->needs.count)
        ARRAY_PUSH(&test->needs_lines, entry->line);
    ARRAY_FOR_EACH (script, &test->scripts)
        script->line = script->line > 0 ? script->line : entry->line;
    if (strcmp(entry->section, "generate") == 0)
        reading->generate_line = entry->line;
    else if (strcmp(entry->section, "test") != 0 && strcmp(entry->key, "policy") != 0)
        reading->drawn_line = entry->line;
    if (strcmp(entry->key, "part") == 0)
        test->part_line = entry->line;
    else if (strcmp(entry->key, "files") == 0)
        test->files_line = entry->line;
    else if (strcmp(entry->key, "program") == 0)
        reading->program_line = entry->line;
    else if (strcmp(entry->key, "ranked") == 0)
        reading->ranked_line = entry->line;
    else if (text_starts_with(entry->key, "clean-") && !test->has_baseline)
        reading->marks_line = entry->line;
    else if (strcmp(entry->section, "judge") == 0 && strchr(entry->value, '%') != NULL)
        reading->baseline_demand_line = entry->line;
}

static bool visit(void *context, const struct ini_entry *entry, struct error *error)
{
    if (!take_entry(context, entry, error))
        return false;
    note_line(context, entry);
    return true;
}

static bool check_whole(const struct reading *reading, struct error *error)
{
    const struct test *test = reading->test;
    const struct {
        bool applies;
        uint32_t line;
        const char *reason;
    } mistakes[] = {
        {test->about == NULL, 0, "[test] needs `about`"},
        {test->part == NULL, 0, "[test] needs `part`"},
        {test->rule == RULE_NONE, 0, "[test] needs `rule`"},
        {reading->generate_line > 0 && test->generation.runs == 0, reading->generate_line,
         "[generate] needs `runs`"},
        {reading->generate_line > 0 && reading->drawn_line + reading->program_line > 0,
         reading->drawn_line > 0 ? reading->drawn_line : reading->program_line,
         "a test with [generate] draws its machine and its steps; only `policy` may be set"},
        {reading->generate_line == 0 &&
             (test->program_source != NULL) == (test->statements.count > 0),
         reading->program_line, "a test needs either [steps] or a `program`, and not both"},
        {test->machine.boot.clean_high < test->machine.boot.clean_low, reading->marks_line,
         "clean-high must be at least clean-low"},
        {test->is_ranked && (!test->has_baseline || test->program_source != NULL),
         reading->ranked_line, "a ranked test needs [steps] and a [baseline]"},
        {reading->baseline_demand_line > 0 && !test->has_baseline, reading->baseline_demand_line,
         "[judge] compares with a baseline, but there is no [baseline]"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        if (mistakes[i].applies)
            return fail_at(error, test->path, mistakes[i].line > 0 ? mistakes[i].line : 1, "%s",
                           mistakes[i].reason);
    return true;
}

bool test_read(const char *path, const char *text, struct test *test, struct error *error)
{
    *test = test_defaults();
    const char *base = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    test->path = copy_string(path);
    const char *extension = strcasestr(base, ".test");
    test->name = lower_copy(base, extension != NULL ? (size_t)(extension - base) : strlen(base));
    if (test->name[0] == '-' ||
        test->name[strspn(test->name, "abcdefghijklmnopqrstuvwxyz0123456789-_")] != '\0')
        return fail(error, BLAME_INPUT, "%s: a test's name is letters, digits, - and _", path);

    struct reading reading = {.test = test, .hasher = hasher_start()};
    bool ok = text != NULL ? ini_text_read(path, text, visit, &reading, error)
                           : ini_file_read(path, visit, &reading, error);
    strings_free(&reading.seen);
    ok = ok && check_whole(&reading, error);

    hasher_add_text(&reading.hasher, test->name);
    hasher_add_number(&reading.hasher, test->rule);
    hasher_add_text(&reading.hasher, test->program_source != NULL ? test->program_source : "");
    ARRAY_FOR_EACH (file, &test->files)
        hasher_add_text(&reading.hasher, *file);
    test->hash = hasher_finish(&reading.hasher);
    return ok;
}

void test_free(struct test *test)
{
    ARRAY_FOR_EACH (statement, &test->statements) {
        free(statement->actor);
        free(statement->text);
    }
    ARRAY_FOR_EACH (script, &test->scripts) {
        free(script->name);
        free(script->path);
        free(script->text);
    }
    free(test->scripts.items);
    free(test->statements.items);
    free(test->demands.items);
    strings_free(&test->needs);
    strings_free(&test->uses);
    strings_free(&test->files);
    free(test->needs_lines.items);
    free(test->name);
    free(test->path);
    free(test->about);
    free(test->part);
    free(test->program_source);
    free(test->program_name);
    *test = (struct test){0};
}
