#include "course/tables/sheet.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* The quote that closes the cell which `open` starts; or NULL if the quotes are only text. */
static const char *find_closing_quote(const char *open, char separator)
{
    const char *quote = strchr(open + 1, '"');
    while (quote != NULL && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (quote == NULL)
        return NULL;
    char after = quote[1 + strspn(quote + 1, " ")];
    return after == separator || after == '\n' || after == '\0' ? quote : NULL;
}

/* Web pages and word processors bring spaces that do not look like any. */
static size_t odd_space_at(const char *text)
{
    static const char *const spaces[] = {"\u00A0", "\u202F", "\u2009", "\u200B",
                                         "\uFEFF", "\n",     "\t"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (text_starts_with(text, spaces[i]))
            return strlen(spaces[i]);
    return 0;
}

char *sheet_tidy(const char *cell)
{
    OWNED_BUFFER plain = {0};
    while (*cell != '\0') {
        size_t space = odd_space_at(cell);
        buffer_add(&plain, space > 0 ? " " : cell, 1);
        cell += space > 0 ? space : 1;
    }
    OWNED char *clean = text_clean(buffer_text(&plain), plain.size);
    return copy_string(text_trim(clean));
}

/* Returns the end of the cell. ="007" is how some exports keep a number's zeros. */
static const char *read_cell(const char *start, char separator, struct strings *cells)
{
    const char ends[] = {separator, '\n', '\0'};
    start += strspn(start, " ");
    const char *open = start + text_starts_with(start, "=\"");
    const char *close = *open == '"' ? find_closing_quote(open, separator) : NULL;
    const char *end = close != NULL ? close : start + strcspn(start, ends);
    OWNED_BUFFER cell = {0};
    for (const char *next = close != NULL ? open + 1 : start; next < end;) {
        buffer_add(&cell, next, 1);
        next += close != NULL && *next == '"' ? 2 : 1;
    }
    OWNED char *tidy = sheet_tidy(buffer_text(&cell));
    strings_add(cells, "%s", tidy);
    return end + strcspn(end, ends);
}

sheet sheet_split(const char *text, char separator, size_t most)
{
    sheet rows = {0};
    for (uint32_t line = 1; *text != '\0' && rows.count < most;) {
        struct sheet_row row = {.line = line};
        const char *end = read_cell(text, separator, &row.cells);
        while (*end == separator)
            end = read_cell(end + 1, separator, &row.cells);
        for (end += *end != '\0'; text < end; text++)
            line += *text == '\n';
        while (row.cells.count > 0 && row.cells.items[row.cells.count - 1][0] == '\0') {
            row.cells.count--;
            free(TAKE(row.cells.items[row.cells.count]));
        }
        if (row.cells.count > 0)
            ARRAY_PUSH(&rows, row);
        else
            strings_free(&row.cells);
    }
    return rows;
}

void sheet_free(sheet *rows)
{
    ARRAY_FOR_EACH (row, rows)
        strings_free(&row->cells);
    free(rows->items);
    *rows = (sheet){0};
}
