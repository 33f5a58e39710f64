#include "course/people/roster.h"

#include "base/counts.h"
#include "base/pattern.h"
#include "base/text.h"
#include "course/people/roster_dates.h"
#include "course/people/roster_table.h"
#include "course/people/spelling.h"

#include <math.h>
#include <stdlib.h>

#define QUOTE_BYTES_MAX 40

struct reading {
    const char *path;
    struct roster_table table;
    enum id_kind kinds[COLUMN_NAME]; /* of each column of ids */
    struct counts seen;              /* each member's index under their id, from 1 */
    struct buffer passed_over;       /* the rows that are nobody's */
    struct roster *roster;
};

static struct pattern participant = {
    .expression = "^(participante?|teilnehmer(/in|:in)?|partecipante|deelnemer) ?[0-9]+$"};

/* Takes off what keeps a spreadsheet from seeing a number or formula, and Moodle's word for an id.
 */
static const char *bare_cell(enum column column, const char *cell)
{
    static struct pattern blank = {.expression = "^(-+|–|—|#?n/a|\\?)$"};
    static struct pattern nothing = {.expression = "^(na|none|null)$"}; /* each may be a login */
    if (pattern_match(&blank, cell, NULL) ||
        (column >= COLUMN_TEAM && pattern_match(&nothing, cell, NULL)))
        return "";
    if (cell[0] == '\'' && (column < COLUMN_NAME || strspn(cell + 1, "=+-@0123456789") > 0))
        return cell + 1;
    if (column < COLUMN_NAME && pattern_match(&participant, cell, NULL))
        return cell + strcspn(cell, "0123456789");
    if (column == COLUMN_STATUS)
        return roster_extension_in(cell);
    return cell + (column < COLUMN_NAME && cell[0] == '#');
}

/* A spreadsheet may also write the id 4101 as 4101.0. The caller frees the result. */
static char *read_cell(const struct roster_table *table, size_t row, enum column column)
{
    static struct pattern whole_number = {.expression = "^[0-9]+[.,]00?$"};
    char *cell = copy_string(bare_cell(column, roster_table_cell(table, row, column)));
    if (column < COLUMN_NAME && pattern_match(&whole_number, cell, NULL))
        cell[strcspn(cell, ".,")] = '\0';
    return cell;
}

/* A title such as ID does not say what its column holds, but the rest of the table may. */
static enum id_kind find_kind(const struct roster_table *table, enum column column)
{
    const size_t *places = table->header.places;
    bool is_of_canvas = places[COLUMN_SIS_NUMBER] > 0 || places[COLUMN_SIS_LOGIN] > 0;
    bool has_digits = false;
    bool has_words = false;
    if (!id_is_bare(column_id_kind(column)))
        return column_id_kind(column);
    for (size_t row = table->header.row + 1; row < table->rows.count; row++) {
        OWNED char *cell = read_cell(table, row, column);
        if (pattern_match(&participant, roster_table_cell(table, row, column), NULL))
            return ID_PARTICIPANT;
        is_of_canvas |= strcasecmp(table->rows.items[row].cells.items[0], "Points Possible") == 0;
        has_digits |= strpbrk(cell, "0123456789") != NULL;
        has_words |= id_kind_by_form(cell) == ID_BARE_WORD;
    }
    if (is_of_canvas && column == COLUMN_ID && !has_words)
        return ID_CANVAS;
    return has_words && !has_digits && places[COLUMN_LOGIN] + places[COLUMN_SIS_LOGIN] == 0
               ? ID_LOGIN
               : ID_BARE_WORD;
}

static enum id_kind kind_of_cell(const struct reading *reading, enum column column, const char *id)
{
    enum id_kind kind = reading->kinds[column];
    enum id_kind form = id_kind_by_form(id);
    bool is_stated = !id_is_bare(column_id_kind(column));
    if (id_is_bare(kind) || (!is_stated && (form == ID_EMAIL || form == ID_FULL_NAME)))
        return form;
    return kind;
}

static struct member read_member(const struct reading *reading, size_t row)
{
    struct member member = {.line = reading->table.rows.items[row].line};
    char **cells = member.cells;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        cells[column] = read_cell(&reading->table, row, column);
    for (enum column column = 0; column < COLUMN_NAME; column++) {
        if (member.id == NULL || member.id[0] == '\0')
            member.id = cells[column];
        /* Canvas's own word on a student's number or login goes before any other column's. */
        enum id_kind kind = kind_of_cell(reading, column, cells[column]);
        if ((column == COLUMN_SIS_NUMBER || column == COLUMN_SIS_LOGIN) && cells[column][0] != '\0')
            free(TAKE(member.ids.of[kind]));
        ids_add(&member.ids, kind, cells[column]);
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
static bool is_person(const struct reading *reading, const struct member *member, size_t row)
{
    static struct pattern made_up = {.expression =
                                         "^(points possible|student, test|test student)$"};
    static struct pattern summary = {
        .expression = "^([-`=_~]*|(grand )?total|sum|summe|gesamt|average|mean|count|.* .*[0-9].*|"
                      ".*[0-9].* .*|.*: .*|(total|end of|number of) .*)$"};
    const struct strings *cells = &reading->table.rows.items[row].cells;
    const struct strings *titles = &reading->table.rows.items[reading->table.header.row].cells;
    const char *name = member->cells[COLUMN_NAME];
    bool is_header = cells->count == titles->count;
    for (size_t i = 0; is_header && i < cells->count; i++)
        is_header = strcmp(cells->items[i], titles->items[i]) == 0;
    size_t ids = 0;
    for (enum column column = 0; column < COLUMN_NAME; column++)
        ids += member->cells[column][0] != '\0';
    if (is_header || pattern_match(&made_up, name, NULL) ||
        (ids == 0 && reading->kinds[COLUMN_ID] == ID_CANVAS))
        return false;
    if (ids == 0)
        return !pattern_match(&summary, name, NULL);
    bool has_no_name = name[strspn(name, "-`=_~")] == '\0';
    return !(has_no_name && pattern_match(&summary, member->id, NULL) &&
             (ids == 1 || name[0] != '\0'));
}

static void pass_over(struct reading *reading, size_t row, const char *reason)
{
    const struct sheet_row *passed = &reading->table.rows.items[row];
    char *const *cell = passed->cells.items;
    while ((*cell)[0] == '\0')
        cell++;
    OWNED char *start = text_excerpt(*cell, strlen(*cell), QUOTE_BYTES_MAX);
    buffer_format(&reading->passed_over, "%s line %u, \"%s\", %s",
                  reading->passed_over.size > 0 ? ";" : "", passed->line, start, reason);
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
    static struct pattern rounded = {.expression = "^[0-9]([.,][0-9]+)?e\\+[0-9]+$"};
    for (enum column column = 0; column < COLUMN_NAME; column++)
        if (pattern_match(&rounded, member->cells[column], NULL))
            return fail(error, BLAME_INPUT,
                        "the spreadsheet has rounded the id to %s; format the column as text",
                        member->cells[column]);
    return read_adjustment(member->cells[COLUMN_ADJUST], &member->adjustment, error);
}

static void member_free(struct member *member)
{
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        free(member->cells[column]);
    ids_free(&member->ids);
}

static bool are_alike(const struct member *one, const struct member *other)
{
    bool is_same = true;
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        OWNED char *left = spelling_of_id(one->cells[column]);
        OWNED char *right = spelling_of_id(other->cells[column]);
        is_same &= strcmp(left, right) == 0;
    }
    return is_same;
}

static bool add_row(struct reading *reading, size_t row, struct error *error)
{
    struct roster *roster = reading->roster;
    struct member member = read_member(reading, row);
    OWNED char *id = spelling_of_id(member.id[0] != '\0' ? member.id : member.cells[COLUMN_NAME]);
    size_t index = counts_of(&reading->seen, id);
    bool is_student = is_person(reading, &member, row);
    if (is_student && index == 0) {
        ARRAY_PUSH(&roster->members, member);
        counts_add(&reading->seen, id, roster->members.count);
        return check_member(&roster->members.items[roster->members.count - 1], error);
    }
    bool ok = !is_student || are_alike(&roster->members.items[index - 1], &member) ||
              fail(error, BLAME_INPUT, "%s is in line %u too, with other entries", id,
                   roster->members.items[index - 1].line);
    pass_over(reading, row, is_student ? "repeats an earlier row" : "is no student");
    member_free(&member);
    return ok;
}

static const char *meaning_of(const struct reading *reading, enum column column)
{
    if (column >= COLUMN_NAME)
        return column_meaning(column);
    ARRAY_FOR_EACH (member, &reading->roster->members)
        if (member->cells[column][0] != '\0')
            return id_kind_titles[kind_of_cell(reading, column, member->cells[column])];
    return "empty";
}

static void give_account(const struct reading *reading)
{
    const struct roster_header *header = &reading->table.header;
    const struct strings *titles = &reading->table.rows.items[header->row].cells;
    struct strings *account = &reading->roster->account;
    OWNED_BUFFER read = {0};
    OWNED_BUFFER ignored = {0};
    for (size_t i = 0; i < titles->count; i++) {
        OWNED char *title =
            text_excerpt(titles->items[i], strlen(titles->items[i]), QUOTE_BYTES_MAX);
        enum column column = 0;
        while (column < COLUMN_COUNT && header->places[column] != i + 1)
            column++;
        struct buffer *list = column < COLUMN_COUNT ? &read : &ignored;
        buffer_format(list, "%s\"%s\"", list->size > 0 ? ", " : "", title);
        if (column < COLUMN_COUNT)
            buffer_format(list, " (%s)", meaning_of(reading, column));
    }
    strings_add(account, "Columns read from the roster: %s", buffer_text(&read));
    if (ignored.size > 0)
        strings_add(account, "Columns ignored: %s", ignored.data);
    if (reading->passed_over.size > 0)
        strings_add(account, "Rows passed over:%s", reading->passed_over.data);
}

/* In a language that is not known, late work would be free, and an extension would be lost. */
static bool check_worksheet(const struct reading *reading, struct error *error)
{
    const struct roster_table *table = &reading->table;
    const size_t *places = table->header.places;
    for (size_t row = table->header.row + 1; row < table->rows.count; row++) {
        ARRAY_FOR_EACH (cell, &table->rows.items[row].cells) {
            const char *date = roster_extension_in(*cell);
            bool is_time = date == *cell;
            if (date[0] != '\0' && places[is_time ? COLUMN_SUBMITTED : COLUMN_STATUS] == 0)
                return fail(error, BLAME_INPUT,
                            "%s:%u: \"%s\" is in a column whose title is not known; give the "
                            "column of %s, or download the worksheet in English",
                            reading->path, table->rows.items[row].line, *cell,
                            is_time ? "the uploads' times the title Submitted"
                                    : "the extensions the title Status");
        }
    }
    return true;
}

static bool read_members(struct reading *reading, time_t due, struct error *error)
{
    struct roster_table *table = &reading->table;
    size_t *places = table->header.places;
    for (enum column column = 0; column < COLUMN_NAME; column++)
        reading->kinds[column] = find_kind(table, column);
    bool is_worksheet = reading->kinds[COLUMN_ID] == ID_PARTICIPANT;
    if (!is_worksheet)
        places[COLUMN_STATUS] = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (row < table->header.row)
            pass_over(reading, row, "stands above the header");
        else if (row > table->header.row && !add_row(reading, row, error))
            return fail_within(error, "%s:%u", reading->path, table->rows.items[row].line);
    }
    give_account(reading);
    if (is_worksheet && due != 0 && !check_worksheet(reading, error))
        return false;
    return reading->roster->members.count > 0 ||
           fail(error, BLAME_INPUT, "%s lists nobody", reading->path);
}

bool roster_read(const char *path, time_t due, struct roster *roster, struct error *error)
{
    struct reading reading = {path, .roster = roster};
    bool ok = roster_table_read(path, &reading.table, &roster->warnings, error) &&
              read_members(&reading, due, error) && roster_read_dates(path, due, roster, error);
    sheet_free(&reading.table.rows);
    counts_free(&reading.seen);
    buffer_free(&reading.passed_over);
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (member, &roster->members)
        for (enum column column = 0; column < COLUMN_COUNT; column++)
            hasher_add_text(&hasher, member->cells[column]);
    roster->hash = hasher_finish(&hasher);
    return ok;
}

void roster_free(struct roster *roster)
{
    ARRAY_FOR_EACH (member, &roster->members)
        member_free(member);
    free(roster->members.items);
    strings_free(&roster->account);
    strings_free(&roster->warnings);
}
