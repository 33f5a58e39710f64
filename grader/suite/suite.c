#include "suite/suite.h"

#include "base/files.h"
#include "base/text.h"
#include "suite/dropping.h"
#include "suite/ini_file.h"
#include "suite/steps.h"

#include <stdlib.h>
#include <string.h>

uint64_t test_seed(const struct test *test, uint64_t grading_seed)
{
    return digest_number(
        DIGEST({.text = test->name}, {.number = test->is_hidden ? grading_seed : 0}));
}

const struct suite_entry *suite_find(const struct suite *suite, const char *name)
{
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (strcmp(entry->test.name, name) == 0)
            return entry;
    return NULL;
}

/* Compiling the steps now shows a mistake in them before anything is booted. */
static bool check_test(const struct suite *suite, struct suite_entry *entry, struct error *error)
{
    const struct test *test = &entry->test;
    const struct suite_entry *twin = suite_find(suite, test->name);
    if (twin != entry)
        return fail_at(error, test->path, 1, "%s has the same name", twin->test.path);
    entry->part = rubric_find_part(&suite->rubric, test->part);
    if (entry->part == NULL)
        return fail_at(error, test->path, test->part_line, "the rubric has no [part %s]",
                       test->part);
    struct plan plan = {0};
    bool ok = test->program_source != NULL || plan_compile(test, &test->machine, 0, &plan, error);
    entry->features = test_features(test, &plan);
    plan_free(&plan);
    return ok;
}

static bool read_tests(const char *folder, bool is_hidden, const struct strings *left_out,
                       struct suite *suite, struct error *error)
{
    OWNED char *path = ini_find(folder, is_hidden ? "hidden" : "public");
    OWNED_STRINGS names = {0};
    if (!folder_exists(path))
        return true;
    suite->has_hidden |= is_hidden;
    if (!folder_list(path, "*.test", &names, error) ||
        !folder_list(path, "*.test.txt", &names, error))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        /* NAME.test.txt beside NAME.test is a copy. */
        OWNED char *shorter =
            format_string("%.*s", (int)(strlen(names.items[i]) - strlen(".txt")), names.items[i]);
        if (name_index((const char *const *)names.items, shorter) >= 0)
            continue;
        OWNED char *file = format_string("%s/%s", path, names.items[i]);
        if (strings_hold(left_out, file))
            continue;
        ARRAY_PUSH(&suite->entries, (struct suite_entry){0});
        struct suite_entry *entry = &suite->entries.items[suite->entries.count - 1];
        bool ok = test_read(file, NULL, &entry->test, error) && check_test(suite, entry, error);
        entry->test.is_hidden = is_hidden;
        if (!ok) {
            suite->culprit = entry->test.path;
            return test_fail(&entry->test, error);
        }
    }
    return true;
}

enum mark { UNSEEN, ON_PATH, SOUND };

static bool check_needs(struct suite *suite, const struct suite_entry *entry, enum mark *marks,
                        struct error *error)
{
    const struct test *test = &entry->test;
    enum mark *mark = &marks[entry - suite->entries.items];
    for (size_t i = 0; *mark != SOUND && i < test->needs.count; i++) {
        *mark = ON_PATH;
        suite->culprit = test->path;
        const struct suite_entry *needed = suite_find(suite, test->needs.items[i]);
        uint32_t line = test->needs_lines.items[i];
        if (needed == NULL || (needed->test.is_hidden && !test->is_hidden))
            return fail_at(error, test->path, line, "it needs \"%s\", but there is no such %stest",
                           test->needs.items[i], test->is_hidden ? "" : "public ") ||
                   test_fail(test, error);
        if (marks[needed - suite->entries.items] == ON_PATH)
            return fail_at(error, test->path, line, "through \"%s\", the test needs itself",
                           test->needs.items[i]) ||
                   test_fail(test, error);
        if (!check_needs(suite, needed, marks, error))
            return false;
    }
    *mark = SOUND;
    suite->culprit = NULL;
    return true;
}

/* Points need tests, even if each of those uses a dropped part. */
static void keep_some_tests(struct suite *suite, const struct part *part, bool is_hidden)
{
    bool has_none = !part->dropped;
    ARRAY_FOR_EACH (entry, &suite->entries)
        has_none &= entry->part != part || entry->test.is_hidden != is_hidden || entry->is_dropped;
    ARRAY_FOR_EACH (entry, &suite->entries)
        entry->is_dropped &=
            !(has_none && entry->part == part && entry->test.is_hidden == is_hidden);
}

static bool shares_in(const struct suite_entry *entry, const struct part *part, bool is_hidden)
{
    return entry->part == part && entry->test.is_hidden == is_hidden && !entry->is_dropped;
}

/* By running totals, so that the rounded shares add up to exactly the part's points. */
static bool share_points(struct suite *suite, const struct part *part, bool is_hidden)
{
    points_t points = is_hidden ? part->hidden_points : part->public_points;
    points_t total = 0;
    points_t so_far = 0;
    keep_some_tests(suite, part, is_hidden);
    ARRAY_FOR_EACH (entry, &suite->entries)
        total += shares_in(entry, part, is_hidden) ? entry->test.weight : 0;
    ARRAY_FOR_EACH (entry, &suite->entries) {
        if (total == 0 || !shares_in(entry, part, is_hidden))
            continue;
        entry->points = points * (so_far + entry->test.weight) / total - points * so_far / total;
        so_far += entry->test.weight;
    }
    return total > 0 || points == 0 || part->dropped || (is_hidden && !suite->has_hidden);
}

static int compare_entries(const void *left, const void *right)
{
    const struct suite_entry *a = left;
    const struct suite_entry *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    if (a->test.is_hidden != b->test.is_hidden)
        return a->test.is_hidden ? 1 : -1;
    return strcmp(a->test.name, b->test.name);
}

/* A rubric that does not know an optional part has not chosen it. */
static bool read_rubric(const char *path, struct suite *suite, struct error *error)
{
    bool ok = rubric_read(path, &suite->rubric, error);
    ARRAY_FOR_EACH (part, &suite->parts->all)
        if (part->is_optional && rubric_find_part(&suite->rubric, part->name) == NULL)
            ARRAY_PUSH(
                &suite->rubric.parts,
                (struct part){copy_string(part->name), copy_string(part->name), .dropped = true});
    return ok;
}

static void narrow_generation(const struct suite *suite, struct test *test)
{
    if (test->generation.runs == 0)
        return;
    test->generation.allowed |= test->generation.wanted;
    test->generation.allowed &= ~traits_needing(features_gone(suite));
    test->hash = DIGEST({.text = test->hash.hex}, {.number = test->generation.allowed});
}

bool suite_read(const char *folder, const struct parts *parts, const struct strings *left_out,
                struct suite *suite, struct error *error)
{
    *suite = (struct suite){.parts = parts};
    OWNED char *rubric = ini_find(folder, "rubric.ini");
    if (!read_rubric(rubric, suite, error) || !read_tests(folder, false, left_out, suite, error) ||
        !read_tests(folder, true, left_out, suite, error))
        return false;
    if (suite->entries.count == 0)
        return fail(error, BLAME_INPUT, "%s holds no .test file in public/ or hidden/", folder);
    qsort(suite->entries.items, suite->entries.count, sizeof *suite->entries.items,
          compare_entries);

    OWNED enum mark *marks = allocate(suite->entries.count * sizeof *marks);
    ARRAY_FOR_EACH (entry, &suite->entries) {
        if (!check_needs(suite, entry, marks, error))
            return false;
        narrow_generation(suite, &entry->test);
        entry->is_dropped = entry->part->dropped || test_lacks_part(suite, entry);
    }
    ARRAY_FOR_EACH (part, &suite->rubric.parts)
        for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
            if (!share_points(suite, part, is_hidden))
                return fail(error, BLAME_INPUT, "%s:%u: [part %s] has %s points but no such test",
                            rubric, part->line, part->name, is_hidden ? "hidden" : "public");
    return true;
}

void suite_free(struct suite *suite)
{
    ARRAY_FOR_EACH (entry, &suite->entries)
        test_free(&entry->test);
    ARRAY_FOR_EACH (part, &suite->rubric.parts) {
        free(part->name);
        free(part->title);
    }
    free(suite->entries.items);
    free(suite->rubric.parts.items);
    free(suite->rubric.title);
    *suite = (struct suite){0};
}
