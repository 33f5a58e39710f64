#include "batch/tables.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

#define CELL_BYTES_MAX 400

/*
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Quotes
 * also keep it from splitting at a semicolon, and mark a name such as 007 as text.
 */
static void add_text(struct buffer *table, const char *text, const char *end)
{
    OWNED char *line = text_excerpt(text, strlen(text), CELL_BYTES_MAX);
    bool is_formula = strspn(line + strspn(line, " "), "=+-@") > 0;
    bool is_quoted = is_formula || isdigit((unsigned char)line[0]) || strpbrk(line, ",;\"") != NULL;
    buffer_format(table, "%s%s", is_quoted ? "\"" : "", is_formula ? "'" : "");
    for (const char *next = line; *next != '\0'; next++)
        buffer_add(table, *next == '"' ? "\"\"" : next, *next == '"' ? 2 : 1);
    buffer_format(table, "%s%s", is_quoted ? "\"" : "", end);
}

static void add_points(struct buffer *table, const json_t *row, const char *key, const char *end)
{
    if (json_object_get(row, key) != NULL)
        buffer_format(table, "%.12g", json_number_at(row, key));
    buffer_add_text(table, end);
}

/* Excel reads UTF-8 only after a BOM. Scripts are spared one while all is ASCII. */
static void mark_encoding(struct buffer *table)
{
    for (size_t i = 0; i < table->size; i++) {
        if (isascii(table->data[i]))
            continue;
        OWNED char *text = buffer_take(table);
        buffer_format(table, "\xEF\xBB\xBF%s", text);
        return;
    }
}

void tables_write_grades(const json_t *manifest, struct buffer *table)
{
    buffer_add_text(table, "student,id,score,max_score,status,late,note,folder\n");
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row) {
        add_text(table, json_text_at(row, "name"), ",");
        buffer_format(table, "%s,", json_text_at(row, "id"));
        add_points(table, row, "score", ",");
        add_points(table, row, "max_score", ",");
        add_text(table, json_text_at(row, "status"), ",");
        add_text(table, json_is_true(json_object_get(row, "late")) ? "late" : "", ",");
        add_text(table, json_text_at(row, "note"), ",");
        add_text(table, json_text_at(row, "key"), "\n");
    }
    mark_encoding(table);
}

const struct platform *tables_platform(const json_t *manifest)
{
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row) {
        const struct platform *platform = platform_named(json_text_at(row, "platform"));
        if (platform != NULL && platform->has_import)
            return platform;
    }
    return NULL;
}

bool tables_can_match(const json_t *row, const struct platform *origin)
{
    return origin == NULL ||
           (json_text_is(row, "platform", origin->name) && !json_text_is(row, "id", ""));
}

/*
 * The number in a Moodle download is a participant's within that assignment, which only the grading
 * worksheet takes. A class from no platform is matched by its folders' names instead: Moodle's
 * gradebook import asks what they are, and Canvas tries them as SIS id, login and name.
 */
static void add_header(struct buffer *table, const struct platform *target,
                       const struct platform *origin, const char *title, const json_t *row)
{
    if (origin == &platform_moodle) {
        buffer_add_text(table, "Identifier,Full name,Grade,Last modified (grade)\n");
    } else if (target == &platform_moodle) {
        buffer_add_text(table, "Student,");
        add_text(table, title, "\n");
    } else {
        buffer_add_text(table, "Student,ID,SIS User ID,SIS Login ID,Section,");
        add_text(table, title, "\nPoints Possible,,,,,");
        add_points(table, row, "max_score", "\n");
    }
}

static void add_import(struct buffer *table, const struct platform *target,
                       const struct platform *origin, const json_t *row)
{
    const char *name = json_text_at(row, "name");
    if (origin == &platform_moodle)
        buffer_format(table, "Participant %s,", json_text_at(row, "id"));
    add_text(table, name, ",");
    if (target == &platform_canvas) {
        buffer_format(table, "%s,", origin == target ? json_text_at(row, "id") : "");
        add_text(table, origin == NULL ? name : "", ",");
        add_text(table, origin == NULL ? name : "", ",,");
    }
    add_points(table, row, "score", origin == &platform_moodle ? ",\n" : "\n");
}

void tables_write_import(const json_t *manifest, const struct platform *target,
                         struct buffer *table)
{
    const struct platform *origin = tables_platform(manifest);
    if (origin != NULL && origin != target)
        return;
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row) {
        /* An empty cell would erase a grade that the student already has. */
        if (json_text_is(row, "status", "error") || json_text_is(row, "status", "review") ||
            !tables_can_match(row, origin))
            continue;
        if (table->size == 0)
            add_header(table, target, origin, json_text_at(manifest, "title"), row);
        add_import(table, target, origin, row);
    }
    mark_encoding(table);
}
