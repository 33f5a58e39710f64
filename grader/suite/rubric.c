#include "suite/rubric.h"

#include "base/text.h"
#include "suite/ini_file.h"

#include <stdlib.h>
#include <string.h>

#define POINTS_LIMIT 10000
#define PART_LIMIT 100

struct reading {
    struct rubric *rubric;
    struct strings seen, settings;
};

struct part *rubric_find_part(const struct rubric *rubric, const char *name)
{
    ARRAY_FOR_EACH (part, &rubric->parts)
        if (strcmp(part->name, name) == 0)
            return part;
    return NULL;
}

/* Up to two decimals, after a point or a comma. */
static bool read_points(const char *text, points_t *points, struct error *error)
{
    size_t whole = strspn(text, "0123456789");
    bool has_fraction = text[whole] == '.' || text[whole] == ',';
    size_t decimals = has_fraction ? strspn(text + whole + 1, "0123456789") : 0;
    *points = whole <= 5 ? strtol(text, NULL, 10) * 100 : INT64_MAX;
    if (whole + decimals == 0 || decimals > 2 || text[whole + has_fraction + decimals] != '\0' ||
        *points > POINTS_LIMIT * 100)
        return fail(error, BLAME_INPUT,
                    "points are a number from 0 to %d with at most two decimals, not \"%s\"",
                    POINTS_LIMIT, text);
    if (decimals > 0)
        *points += strtol(text + whole + 1, NULL, 10) * (decimals == 1 ? 10 : 1);
    return true;
}

static bool set_part_key(struct part *part, const struct ini_entry *entry, struct error *error)
{
    if (strcmp(entry->key, "public") == 0)
        return read_points(entry->value, &part->public_points, error);
    if (strcmp(entry->key, "hidden") == 0)
        return read_points(entry->value, &part->hidden_points, error);
    if (strcmp(entry->key, "dropped") == 0)
        return ini_yes_or_no(entry->value, entry->key, &part->dropped, error);
    if (strcmp(entry->key, "title") != 0)
        return fail(error, BLAME_INPUT,
                    "a part has no key \"%s\": use title, public, hidden or dropped", entry->key);
    free(part->title);
    part->title = text_clean(entry->value, strlen(entry->value));
    return true;
}

static bool read_note_kinds(const char *value, uint32_t *kinds, struct error *error)
{
    OWNED_STRINGS names = ini_words(value);
    *kinds = 0;
    ARRAY_FOR_EACH (name, &names) {
        uint32_t index;
        if (!ini_choice(*name, "a kind of note", note_names + NOTE_RACE, &index, error))
            return false;
        *kinds |= 1U << (NOTE_RACE + index);
    }
    return true;
}

static bool set_rubric_key(struct rubric *rubric, const struct ini_entry *entry,
                           struct error *error)
{
    uint64_t format;
    if (strcmp(entry->key, "format") == 0)
        return ini_number(entry->value, "the format that this pagelab reads", 1, RUBRIC_FORMAT,
                          &format, error);
    if (strcmp(entry->key, "note-penalty") == 0)
        return read_points(entry->value, &rubric->note_penalty, error);
    if (strcmp(entry->key, "charged-notes") == 0)
        return read_note_kinds(entry->value, &rubric->charged_notes, error);
    if (strcmp(entry->key, "marking") == 0) {
        static const char *const names[] = {"carry", "skip", NULL};
        uint32_t index = 0;
        bool ok = ini_choice(entry->value, entry->key, names, &index, error);
        rubric->marking = (enum marking_scheme)index;
        return ok;
    }
    if (strcmp(entry->key, "title") != 0)
        return fail(error, BLAME_INPUT, "[rubric] has no key \"%s\"", entry->key);
    free(rubric->title);
    rubric->title = text_clean(entry->value, strlen(entry->value));
    return true;
}

/* A key counts unless it is named here, so a new one cannot be forgotten. 0.5 equals 0,50. */
static void note_setting(struct reading *reading, const struct ini_entry *entry)
{
    struct error ignored;
    points_t number;
    if (strcmp(entry->key, "title") == 0 || strcmp(entry->key, "format") == 0)
        return;
    OWNED char *value = read_points(entry->value, &number, &ignored)
                            ? format_string(POINTS, IN_POINTS(number))
                            : copy_string(entry->value);
    strings_add(&reading->settings, "[%s] %s = %s", entry->section, entry->key, value);
}

static struct digest hash_settings(struct strings *settings)
{
    struct hasher hasher = hasher_start();
    strings_sort(settings);
    ARRAY_FOR_EACH (setting, settings)
        hasher_add_text(&hasher, *setting);
    return hasher_finish(&hasher);
}

static bool visit(void *context, const struct ini_entry *entry, struct error *error)
{
    struct reading *reading = context;
    struct rubric *rubric = reading->rubric;
    OWNED char *key = format_string("%s %s", entry->section, entry->key);
    if (strings_hold(&reading->seen, key))
        return fail(error, BLAME_INPUT, "\"%s\" is given twice for [%s]", entry->key,
                    entry->section);
    strings_add(&reading->seen, "%s", key);
    note_setting(reading, entry);

    if (strcmp(entry->section, "rubric") == 0)
        return set_rubric_key(rubric, entry, error);
    if (!text_starts_with(entry->section, "part "))
        return fail(error, BLAME_INPUT, "[%s] is not a section: use [rubric] or [part NAME]",
                    entry->section);
    const char *name = entry->section + strlen("part ");
    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")] != '\0')
        return fail(error, BLAME_INPUT, "a part's name is letters, digits, - and _");
    if (rubric_find_part(rubric, name) == NULL) {
        if (rubric->parts.count == PART_LIMIT)
            return fail(error, BLAME_INPUT, "a rubric has at most %d parts", PART_LIMIT);
        struct part part = {
            .name = copy_string(name), .title = copy_string(name), .line = entry->line};
        ARRAY_PUSH(&rubric->parts, part);
    }
    return set_part_key(rubric_find_part(rubric, name), entry, error);
}

bool rubric_read(const char *path, struct rubric *rubric, struct error *error)
{
    struct reading reading = {.rubric = rubric};
    rubric->title = copy_string("pagelab");
    rubric->charged_notes = 1U << NOTE_RACE | 1U << NOTE_UNDEFINED | 1U << NOTE_LOCK_ORDER;
    bool ok = ini_file_read(path, visit, &reading, error);
    rubric->hash = hash_settings(&reading.settings);
    strings_free(&reading.settings);
    strings_free(&reading.seen);
    return ok && (rubric->parts.count > 0 || fail_at(error, path, 1, "it has no [part NAME]"));
}
