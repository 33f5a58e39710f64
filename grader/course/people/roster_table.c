#include "course/people/roster_table.h"

#include "base/files.h"
#include "base/pattern.h"
#include "base/text.h"
#include "course/tables/workbook.h"

#include <stdlib.h>

#define DAYS_FROM_1900_TO_1904 1462

static void join_cells(struct strings *cells, size_t index, const char *glue)
{
    text_set(&cells->items[index], "%s%s%s", cells->items[index], glue, cells->items[index + 1]);
    free(cells->items[index + 1]);
    memmove(cells->items + index + 1, cells->items + index + 2,
            (--cells->count - index) * sizeof(char *));
}

/* Who types a table leaves out the quotes around 2,5 and around a comma in the last column. */
static bool mend_surplus(const struct roster_table *table, char separator, struct strings *cells)
{
    static struct pattern decimals = {.expression = "^[0-9]{1,2}$"};
    const size_t *places = table->header.places;
    size_t width = table->rows.items[table->header.row].cells.count;
    size_t adjust = places[COLUMN_ADJUST];
    if (separator == ',' && cells->count > adjust && adjust > 0 &&
        cells->items[adjust - 1][0] != '\0' &&
        (cells->count > width || places[COLUMN_REASON] == adjust + 1) &&
        pattern_match(&decimals, cells->items[adjust], NULL))
        join_cells(cells, adjust - 1, ",");
    while (cells->count > width && (places[COLUMN_REASON] == width || places[COLUMN_NAME] == width))
        join_cells(cells, width - 1, (const char[]){separator, ' ', '\0'});
    return cells->count <= width;
}

static bool read_text(const char *path, struct buffer *text, struct roster_table *table,
                      struct error *error)
{
    if (!text_decode(text, error))
        return fail_within(error, "%s", path);
    char separator = roster_find_separator(buffer_text(text));
    table->rows = sheet_split(buffer_text(text), separator, ROSTER_ROWS_MAX + 1);
    table->header = roster_find_header(&table->rows);
    for (size_t i = table->header.row + 1; table->header.known > 0 && i < table->rows.count; i++)
        if (!mend_surplus(table, separator, &table->rows.items[i].cells))
            return fail(error, BLAME_INPUT,
                        "%s:%u: the row has more cells than the header; put a cell that holds '%c' "
                        "in quotes",
                        path, table->rows.items[i].line, separator);
    return true;
}

static void count_dates_from_1900(struct roster_table *table)
{
    for (size_t row = table->header.row + 1; row < table->rows.count; row++) {
        for (enum column column = COLUMN_DUE; column <= COLUMN_SUBMITTED; column++) {
            const char *cell = roster_table_cell(table, row, column);
            char *rest = NULL;
            double days = strtod(cell, &rest);
            if (rest != cell && *rest == '\0')
                text_set(&table->rows.items[row].cells.items[table->header.places[column] - 1],
                         "%.15g", days + DAYS_FROM_1900_TO_1904);
        }
    }
}

/* The roster is the first sheet that can be seen and has a header. */
static bool read_workbook(const char *path, const struct buffer *bytes, struct roster_table *table,
                          struct strings *warnings, struct error *error)
{
    OWNED_WORKBOOK workbook = {0};
    if (!workbook_read(bytes, ROSTER_ROWS_MAX + 1, &workbook, error))
        return fail_within(error, "%s", path);
    ARRAY_FOR_EACH (worksheet, &workbook.sheets) {
        struct roster_header header = roster_find_header(&worksheet->rows);
        if (table->header.known == 0 && header.known > 0 && !worksheet->is_hidden)
            *table = (struct roster_table){TAKE(worksheet->rows), header};
        else if (worksheet->rows.count > 0)
            strings_add(warnings, "%s: the sheet \"%s\" is not read; a roster is one sheet", path,
                        worksheet->name);
    }
    if (workbook.counts_from_1904)
        count_dates_from_1900(table);
    return true;
}

bool roster_table_read(const char *path, struct roster_table *table, struct strings *warnings,
                       struct error *error)
{
    OWNED_BUFFER bytes = {0};
    if (!file_read(path, ROSTER_BYTES_MAX, &bytes, error))
        return false;
    if (text_starts_with(buffer_text(&bytes), "\xD0\xCF\x11"))
        return fail(error, BLAME_INPUT,
                    "%s is an old .xls workbook, or one with a password; save it as CSV or .xlsx",
                    path);
    bool is_zip = text_starts_with(buffer_text(&bytes), "PK\3\4");
    if (is_zip ? !read_workbook(path, &bytes, table, warnings, error)
               : !read_text(path, &bytes, table, error))
        return false;
    if (table->header.known == 0)
        return fail(error, BLAME_INPUT,
                    "%s has no header row with a column ID, such as: ID,Name,Due,Adjust,Reason",
                    path);
    return table->rows.count <= ROSTER_ROWS_MAX ||
           fail(error, BLAME_INPUT, "%s has more than %d rows", path, ROSTER_ROWS_MAX);
}

const char *roster_table_cell(const struct roster_table *table, size_t row, enum column column)
{
    const struct strings *cells = &table->rows.items[row].cells;
    size_t place = table->header.places[column];
    return place > 0 && place <= cells->count ? cells->items[place - 1] : "";
}
