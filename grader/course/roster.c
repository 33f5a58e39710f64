#include "course/roster.h"

#include "base/counts.h"
#include "base/files.h"
#include "base/text.h"
#include "course/pattern.h"
#include "course/spelling.h"

#include <math.h>
#include <stdlib.h>

#define EXTENSION_MAX ((time_t)120 * DAY)

static void join_cells(struct strings *cells, size_t index, const char *glue)
{
    text_set(&cells->items[index], "%s%s%s", cells->items[index], glue, cells->items[index + 1]);
    free(cells->items[index + 1]);
    memmove(cells->items + index + 1, cells->items + index + 2,
            (--cells->count - index) * sizeof(char *));
}

/* Who types a table leaves out the quotes around 2,5 and around a comma in the last column. */
static bool mend_surplus(const struct roster_header *header, size_t width, struct strings *cells)
{
    static struct pattern decimals = {.expression = "^[0-9]{1,2}$"};
    size_t adjust = header->places[COLUMN_ADJUST];
    if (header->separator == ',' && cells->count > adjust && adjust > 0 &&
        cells->items[adjust - 1][0] != '\0' &&
        (cells->count > width || header->places[COLUMN_REASON] == adjust + 1) &&
        pattern_match(&decimals, cells->items[adjust], NULL))
        join_cells(cells, adjust - 1, ",");
    while (cells->count > width &&
           (header->places[COLUMN_REASON] == width || header->places[COLUMN_NAME] == width))
        join_cells(cells, width - 1, (const char[]){header->separator, ' ', '\0'});
    return cells->count <= width;
}

/* Takes off what keeps a spreadsheet from seeing a number or formula, and Moodle's word for an id.
 */
static const char *bare_cell(enum column column, const char *cell)
{
    static struct pattern nothing = {.expression = "^(-|–|—|n/?a|none|null)$"};
    static struct pattern participant = {.expression = "^(participant |teilnehmer/in ?)[0-9]+$"};
    if (column >= COLUMN_TEAM && pattern_match(&nothing, cell, NULL))
        return "";
    if (cell[0] == '\'' && (column < COLUMN_NAME || strspn(cell + 1, "=+-@0123456789") > 0))
        return cell + 1;
    if (column < COLUMN_NAME && pattern_match(&participant, cell, NULL))
        return cell + strcspn(cell, "0123456789");
    return cell + (column < COLUMN_NAME && cell[0] == '#');
}

static struct member read_member(const struct roster_header *header, const struct sheet_row *row)
{
    struct member member = {.line = row->line};
    char **cells = member.cells;
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        size_t place = header->places[column];
        cells[column] = copy_string(place > 0 && place <= row->cells.count
                                        ? bare_cell(column, row->cells.items[place - 1])
                                        : "");
        if (column <= COLUMN_EMAIL && (member.id == NULL || member.id[0] == '\0'))
            member.id = cells[column];
    }
    /* Beside a column of first names, Name holds the last. */
    const char *first = cells[COLUMN_FIRST_NAME];
    const char *rest = cells[cells[COLUMN_NAME][0] != '\0' ? COLUMN_NAME : COLUMN_LAST_NAME];
    first = strstr(cells[COLUMN_NAME], first) != NULL ? "" : first;
    text_set(&cells[COLUMN_NAME], "%s%s%s", first, first[0] != '\0' && rest[0] != '\0' ? " " : "",
             rest);
    return member;
}

/* Exports have rows of their own among the students, and a pasted list may repeat the header. */
static bool is_person(const struct member *member, const struct sheet_row *row,
                      const struct sheet_row *header)
{
    static struct pattern made_up = {.expression =
                                         "^(points possible|student, test|test student)$"};
    static struct pattern summary = {.expression = "^([-`=_~]*|total|sum|average|mean)$"};
    const char *name = member->cells[COLUMN_NAME];
    bool is_header = row->cells.count == header->cells.count;
    for (size_t i = 0; is_header && i < row->cells.count; i++)
        is_header = strcmp(row->cells.items[i], header->cells.items[i]) == 0;
    return !is_header && !pattern_match(&made_up, name, NULL) &&
           !(pattern_match(&summary, name, NULL) &&
             (pattern_match(&summary, member->id, NULL) || strchr(member->id, ' ') != NULL));
}

static bool read_adjustment(const char *text, points_t *points, struct error *error)
{
    static struct pattern number = {
        .expression = "^(\\+|(-|−|–|\\())? *([0-9]{0,4})([.,]([0-9]*))?(e[-+]0[0-2])?(\\)|(-))? "
                      "*(p|pts?\\.?|points?)?$"};
    OWNED_STRINGS parts = {0};
    if (!pattern_match(&number, text, &parts))
        return fail(error, BLAME_INPUT, "Adjust must be points, such as 2.5 or -1, not \"%s\"",
                    text);
    OWNED char *plain = format_string("0%s.%s%s", parts.items[3], parts.items[5], parts.items[6]);
    bool is_negative = parts.items[2][0] != '\0' || parts.items[8][0] != '\0';
    *points = llround(strtod(plain, NULL) * 100) * (is_negative ? -1 : 1);
    return true;
}

static bool check_member(struct member *member, struct error *error)
{
    static struct pattern rounded = {.expression = "^[0-9][.,][0-9]+e\\+[0-9]+$"};
    if (pattern_match(&rounded, member->id, NULL))
        return fail(error, BLAME_INPUT,
                    "the spreadsheet has rounded the id to %s; format the column as text",
                    member->id);
    for (enum column column = COLUMN_DUE; column <= COLUMN_SUBMITTED; column++) {
        const char *text = member->cells[column];
        if (text[0] != '\0' && moment_read(text, DAY_FIRST) + moment_read(text, MONTH_FIRST) == 0)
            return fail(error, BLAME_INPUT, "\"%s\" is no date; write it as 2026-11-05 23:59",
                        text);
    }
    return read_adjustment(member->cells[COLUMN_ADJUST], &member->adjustment, error);
}

static void member_free(struct member *member)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        free(member->cells[column]);
}

/* `seen` counts from 1. A row that only repeats another is passed over. */
static bool add_member(struct roster *roster, struct counts *seen, struct member *member,
                       struct error *error)
{
    OWNED char *id =
        spelling_of_id(member->id[0] != '\0' ? member->id : member->cells[COLUMN_NAME]);
    size_t index = counts_of(seen, id);
    if (index == 0) {
        counts_add(seen, id, roster->members.count + 1);
        ARRAY_PUSH(&roster->members, *member);
        return check_member(&roster->members.items[roster->members.count - 1], error);
    }
    const struct member *twin = &roster->members.items[index - 1];
    bool is_same = true;
    for (enum column column = COLUMN_NAME; column < COLUMN_COUNT; column++)
        is_same &= strcmp(twin->cells[column], member->cells[column]) == 0;
    member_free(member);
    return is_same ||
           fail(error, BLAME_INPUT, "%s is in line %u too, with other entries", id, twin->line);
}

/* A column has one order. It is the only one in which all are dates, or all lie near the deadline.
 */
static bool choose_order(const struct roster *roster, enum column column, time_t due,
                         enum date_order *order, const struct member **unclear)
{
    size_t invalid[2] = {0};
    size_t far[2] = {0};
    time_t distance[2] = {0};
    ARRAY_FOR_EACH (member, &roster->members) {
        const char *text = member->cells[column];
        time_t moments[2] = {moment_read(text, DAY_FIRST), moment_read(text, MONTH_FIRST)};
        for (size_t i = 0; i < 2 && moments[0] != moments[1]; i++) {
            *unclear = member;
            invalid[i] += moments[i] == 0;
            far[i] += labs(moments[i] - due) > EXTENSION_MAX ||
                      (column == COLUMN_DUE && moments[i] < due - DAY);
            distance[i] += labs(moments[i] - due);
        }
    }
    bool is_second = invalid[0] != invalid[1] ? invalid[1] < invalid[0]
                     : far[0] != far[1]       ? far[1] < far[0]
                                              : distance[1] < distance[0];
    *order = is_second ? MONTH_FIRST : DAY_FIRST;
    if (invalid[*order] == 0 && invalid[!*order] > 0)
        *unclear = NULL;
    return *unclear == NULL || (due != 0 && invalid[*order] + far[*order] == 0);
}

static bool read_dates(const char *path, struct roster *roster, enum column column, time_t due,
                       struct error *error)
{
    enum date_order order;
    const struct member *unclear = NULL;
    if (!choose_order(roster, column, due, &order, &unclear))
        return fail(error, BLAME_INPUT,
                    "%s:%u: it is unclear whether \"%s\" starts with the day or the month; write "
                    "dates as 2026-11-05",
                    path, unclear->line, unclear->cells[column]);
    if (unclear != NULL)
        strings_add(
            &roster->warnings,
            "%s:%u: \"%s\" is read as %s, which is nearer the deadline; other dates likewise", path,
            unclear->line, unclear->cells[column],
            moment_show(moment_read(unclear->cells[column], order)).text);
    ARRAY_FOR_EACH (member, &roster->members)
        *(column == COLUMN_DUE ? &member->due : &member->submitted) =
            moment_read(member->cells[column], order);
    return true;
}

static bool read_rows(const char *path, const char *text, struct roster *roster,
                      struct error *error)
{
    struct roster_header header;
    if (!roster_find_header(text, &header))
        return fail(error, BLAME_INPUT,
                    "%s has no header row with a column ID, such as: ID,Name,Due,Adjust,Reason",
                    path);
    OWNED_SHEET rows = sheet_split(text, header.separator, ROSTER_ROWS_MAX + 1);
    OWNED_COUNTS seen = {0};
    if (rows.count > ROSTER_ROWS_MAX)
        return fail(error, BLAME_INPUT, "%s has more than %d rows", path, ROSTER_ROWS_MAX);
    const struct sheet_row *titles = &rows.items[header.row];
    for (struct sheet_row *row = rows.items + header.row + 1; row < rows.items + rows.count;
         row++) {
        if (!mend_surplus(&header, titles->cells.count, &row->cells))
            return fail(error, BLAME_INPUT,
                        "%s:%u: the row has more cells than the header; put a cell that holds '%c' "
                        "in quotes",
                        path, row->line, header.separator);
        struct member member = read_member(&header, row);
        if (!is_person(&member, row, titles))
            member_free(&member);
        else if (!add_member(roster, &seen, &member, error))
            return fail_within(error, "%s:%u", path, row->line);
    }
    return roster->members.count > 0 || fail(error, BLAME_INPUT, "%s lists nobody", path);
}

bool roster_read(const char *path, time_t due, struct roster *roster, struct error *error)
{
    OWNED_BUFFER text = {0};
    if (!file_read(path, ROSTER_BYTES_MAX, &text, error))
        return false;
    if (text_starts_with(buffer_text(&text), "PK\3\4") ||
        text_starts_with(buffer_text(&text), "\xD0\xCF\x11"))
        return fail(error, BLAME_INPUT, "%s is a workbook; save it as CSV", path);
    if (!text_decode(&text, error))
        return fail_within(error, "%s", path);
    if (!read_rows(path, buffer_text(&text), roster, error) ||
        !read_dates(path, roster, COLUMN_DUE, due, error) ||
        !read_dates(path, roster, COLUMN_SUBMITTED, due, error))
        return false;
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (member, &roster->members) {
        for (enum column column = 0; column < COLUMN_COUNT; column++)
            hasher_add_text(&hasher, member->cells[column]);
        if (member->due != 0 && member->due < due)
            strings_add(&roster->warnings,
                        "%s:%u: Due lies before the class's deadline, which counts instead", path,
                        member->line);
    }
    roster->hash = hasher_finish(&hasher);
    return true;
}

void roster_free(struct roster *roster)
{
    ARRAY_FOR_EACH (member, &roster->members)
        member_free(member);
    free(roster->members.items);
    strings_free(&roster->warnings);
}
