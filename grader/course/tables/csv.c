#include "course/tables/csv.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

#define CELL_BYTES_MAX 400

/*
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Quotes
 * also keep it from splitting at a semicolon, and mark a name such as 007 as text.
 */
void csv_add_text(struct buffer *table, const char *text, const char *end)
{
    OWNED char *line = text_excerpt(text, strlen(text), CELL_BYTES_MAX);
    bool is_formula = strspn(line + strspn(line, " "), "=+-@") > 0;
    bool is_quoted = is_formula || isdigit((unsigned char)line[0]) || strpbrk(line, ",;\"") != NULL;
    buffer_format(table, "%s%s", is_quoted ? "\"" : "", is_formula ? "'" : "");
    for (const char *next = line; *next != '\0'; next++)
        buffer_add(table, *next == '"' ? "\"\"" : next, *next == '"' ? 2 : 1);
    buffer_format(table, "%s%s", is_quoted ? "\"" : "", end);
}

void csv_add_id(struct buffer *table, const char *id, const char *end)
{
    if (id[strspn(id, "0123456789")] == '\0' && id[0] != '0')
        buffer_format(table, "%s%s", id, end);
    else
        csv_add_text(table, id, end);
}

/* Excel reads UTF-8 only after a BOM. Scripts are spared one while all is ASCII. */
void csv_mark_encoding(struct buffer *table)
{
    for (size_t i = 0; i < table->size; i++) {
        if (isascii(table->data[i]))
            continue;
        OWNED char *text = buffer_take(table);
        buffer_format(table, "\xEF\xBB\xBF%s", text);
        return;
    }
}
