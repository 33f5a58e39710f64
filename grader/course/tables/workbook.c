/*
 * An .xlsx file is a zip of XML parts. workbook.xml lists the sheets, and its relationships give
 * each sheet's part. A cell holds a number, its own text, or the index of a shared text.
 */
#include "course/tables/workbook.h"

#include "base/text.h"
#include "intake/names.h"
#include "intake/walk.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#define UNPACKED_BYTES_MAX ((size_t)128 << 20)
#define PARTS_MAX 2000
#define COLUMNS_MAX 1000 /* cells further right are not read */
#define CELLS_MAX 4000000

struct part {
    char *name; /* without its folder */
    struct buffer xml;
};

struct reader {
    ARRAY(struct part) parts;
    struct workbook *workbook;
    struct strings sheet_ids, texts;
    struct strings targets, formats; /* each is a list of pairs: an id, and what it stands for */
    struct strings styles;           /* the id of each cell style's number format */
    bool in_styles, in_text, in_phonetics;
    struct buffer text;

    /* The sheet and the cell that are being read. */
    sheet *rows;
    size_t rows_max, cells, line, column, style;
    enum { CELL_NUMBER, CELL_SHARED, CELL_TEXT } type;
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes != NULL; attributes += 2)
        if (strcmp(local_name(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static void add_pair(struct strings *pairs, const char *id, const char *value)
{
    strings_add(pairs, "%s", id);
    strings_add(pairs, "%s", value);
}

static const char *find_pair(const struct strings *pairs, const char *id)
{
    for (size_t i = 0; i < pairs->count; i += 2)
        if (strcmp(pairs->items[i], id) == 0)
            return pairs->items[i + 1];
    return "";
}

/* Reads a cell's name such as AB12, and returns what follows it. */
static const char *read_place(const char *name, size_t *column, size_t *line)
{
    char *rest = NULL;
    for (*column = 0; *name >= 'A' && *name <= 'Z' && *column <= COLUMNS_MAX; name++)
        *column = *column * 26 + (size_t)(*name - 'A' + 1);
    *line = strtoul(name, &rest, 10);
    return rest;
}

static void set_cell(struct reader *reader, struct sheet_row *row, size_t column, const char *text)
{
    if (column == 0 || column > COLUMNS_MAX || reader->cells > CELLS_MAX)
        return;
    for (; row->cells.count < column; reader->cells++)
        strings_add(&row->cells, "%s", "");
    text_set(&row->cells.items[column - 1], "%s", text);
}

/* A number keeps the leading zeros and the percent sign that its format shows. */
static char *show_number(const struct reader *reader, const char *text)
{
    const char *id =
        reader->style < reader->styles.count ? reader->styles.items[reader->style] : "";
    const char *format = find_pair(&reader->formats, id);
    size_t zeros = strspn(format, "0");
    double number = strtod(text, NULL);
    if (strchr(format, '%') != NULL || strcmp(id, "9") == 0 || strcmp(id, "10") == 0)
        return format_string("%.15g%%", number * 100);
    return format_string("%0*.15g", format[zeros] == '\0' && zeros < 20 ? (int)zeros : 0, number);
}

static void end_cell(struct reader *reader)
{
    const char *value = buffer_text(&reader->text);
    size_t index = strtoul(value, NULL, 10);
    sheet *rows = reader->rows;
    if (value[0] == '\0' || rows == NULL)
        return;
    OWNED char *number = reader->type == CELL_NUMBER ? show_number(reader, value) : NULL;
    if (reader->type == CELL_SHARED)
        value = index < reader->texts.count ? reader->texts.items[index] : "";
    OWNED char *text = sheet_tidy(number != NULL ? number : value);
    bool starts_row = rows->count == 0 || rows->items[rows->count - 1].line != reader->line;
    if (text[0] == '\0' || (starts_row && rows->count == reader->rows_max))
        return;
    if (starts_row)
        ARRAY_PUSH(rows, (struct sheet_row){.line = (uint32_t)reader->line});
    set_cell(reader, &rows->items[rows->count - 1], reader->column, text);
}

/* A cell that is merged over several rows, such as a team's name, holds for each of them. */
static void fill_merged(struct reader *reader, const char *range)
{
    size_t column = 0;
    size_t first = 0;
    size_t last = 0;
    const char *rest = read_place(range, &column, &first);
    const char *text = NULL;
    read_place(rest + (*rest == ':'), &(size_t){0}, &last);
    for (size_t i = 0; last > first && column > 0 && i < reader->rows->count; i++) {
        struct sheet_row *row = &reader->rows->items[i];
        if (row->line == first && column <= row->cells.count)
            text = row->cells.items[column - 1];
        else if (text != NULL && row->line > first && row->line <= last)
            set_cell(reader, row, column, text);
    }
}

static void start_cell(struct reader *reader, const char **attributes)
{
    const char *type = attribute(attributes, "t");
    const char *place = attribute(attributes, "r");
    reader->column++;
    if (place[0] != '\0')
        read_place(place, &reader->column, &reader->line);
    reader->style = strtoul(attribute(attributes, "s"), NULL, 10);
    reader->type = strcmp(type, "s") == 0                      ? CELL_SHARED
                   : type[0] == '\0' || strcmp(type, "n") == 0 ? CELL_NUMBER
                                                               : CELL_TEXT;
    buffer_clear(&reader->text);
}

static void start_element(void *context, const char *qualified_name, const char **attributes)
{
    struct reader *reader = context;
    const char *name = local_name(qualified_name);
    reader->in_text = strcmp(name, "t") == 0 || strcmp(name, "v") == 0;
    reader->in_styles |= strcmp(name, "cellXfs") == 0;
    reader->in_phonetics |= strcmp(name, "rPh") == 0;
    if (strcmp(name, "c") == 0) {
        start_cell(reader, attributes);
    } else if (strcmp(name, "row") == 0) {
        size_t line = strtoul(attribute(attributes, "r"), NULL, 10);
        reader->line = line > 0 ? line : reader->line + 1;
        reader->column = 0;
    } else if (strcmp(name, "mergeCell") == 0 && reader->rows != NULL) {
        fill_merged(reader, attribute(attributes, "ref"));
    } else if (strcmp(name, "sheet") == 0 && reader->rows == NULL) {
        struct worksheet worksheet = {sheet_tidy(attribute(attributes, "name")),
                                      .is_hidden =
                                          strcasestr(attribute(attributes, "state"), "hidden")};
        ARRAY_PUSH(&reader->workbook->sheets, worksheet);
        strings_add(&reader->sheet_ids, "%s", attribute(attributes, "id"));
    } else if (strcmp(name, "workbookPr") == 0) {
        reader->workbook->counts_from_1904 |= strspn(attribute(attributes, "date1904"), "1t") > 0;
    } else if (strcmp(name, "Relationship") == 0) {
        add_pair(&reader->targets, attribute(attributes, "Id"), attribute(attributes, "Target"));
    } else if (strcmp(name, "numFmt") == 0) {
        add_pair(&reader->formats, attribute(attributes, "numFmtId"),
                 attribute(attributes, "formatCode"));
    } else if (strcmp(name, "xf") == 0 && reader->in_styles) {
        strings_add(&reader->styles, "%s", attribute(attributes, "numFmtId"));
    }
}

static void end_element(void *context, const char *qualified_name)
{
    struct reader *reader = context;
    const char *name = local_name(qualified_name);
    reader->in_text = false;
    reader->in_styles &= strcmp(name, "cellXfs") != 0;
    reader->in_phonetics &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "c") == 0) {
        end_cell(reader);
    } else if (strcmp(name, "si") == 0) {
        strings_add(&reader->texts, "%s", buffer_text(&reader->text));
        buffer_clear(&reader->text);
    }
}

static void add_characters(void *context, const char *text, int size)
{
    struct reader *reader = context;
    if (reader->in_text && !reader->in_phonetics)
        buffer_add(&reader->text, text, (size_t)size);
}

static bool parse_part(struct reader *reader, const char *name, bool is_needed, struct error *error)
{
    ARRAY_FOR_EACH (part, &reader->parts) {
        if (strcasecmp(part->name, name) != 0)
            continue;
        XML_Parser parser = checked(XML_ParserCreate(NULL));
        XML_SetUserData(parser, reader);
        XML_SetElementHandler(parser, start_element, end_element);
        XML_SetCharacterDataHandler(parser, add_characters);
        bool ok = XML_Parse(parser, buffer_text(&part->xml), (int)part->xml.size, XML_TRUE) ==
                      XML_STATUS_OK ||
                  fail(error, BLAME_INPUT, "the workbook is damaged: %s",
                       XML_ErrorString(XML_GetErrorCode(parser)));
        XML_ParserFree(parser);
        return ok && (reader->cells <= CELLS_MAX ||
                      fail(error, BLAME_INPUT, "the workbook has more than %d cells", CELLS_MAX));
    }
    return !is_needed || fail(error, BLAME_INPUT, "it is no whole .xlsx workbook; save it as CSV");
}

static enum visit keep_part(void *context, const struct entry *entry, struct error *error)
{
    struct reader *reader = context;
    if (entry->kind != ENTRY_FILE || !text_starts_with(entry->path, "xl/") ||
        !(text_ends_with(entry->path, ".xml") || text_ends_with(entry->path, ".rels")))
        return VISIT_NEXT;
    struct part part = {.name = copy_string(name_last_part(entry->path))};
    bool ok = entry_read(entry, UNPACKED_BYTES_MAX, &part.xml, error);
    ARRAY_PUSH(&reader->parts, part);
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

bool workbook_read(const struct buffer *bytes, size_t rows_max, struct workbook *workbook,
                   struct error *error)
{
    struct reader reader = {.workbook = workbook, .rows_max = rows_max};
    struct walk walk = {keep_part, &reader, PARTS_MAX, UNPACKED_BYTES_MAX,
                        .unpacked_bytes_max = UNPACKED_BYTES_MAX};
    bool ok = walk_container(&(struct container){"the workbook", bytes}, &walk, error) &&
              parse_part(&reader, "workbook.xml", true, error) &&
              parse_part(&reader, "workbook.xml.rels", true, error) &&
              parse_part(&reader, "sharedStrings.xml", false, error) &&
              parse_part(&reader, "styles.xml", false, error);
    for (size_t i = 0; ok && i < reader.sheet_ids.count; i++) {
        const char *target = find_pair(&reader.targets, reader.sheet_ids.items[i]);
        reader.rows = &workbook->sheets.items[i].rows;
        reader.line = 0;
        ok = parse_part(&reader, name_last_part(target), true, error);
    }
    ARRAY_FOR_EACH (part, &reader.parts) {
        free(part->name);
        buffer_free(&part->xml);
    }
    free(reader.parts.items);
    strings_free(&reader.sheet_ids);
    strings_free(&reader.texts);
    strings_free(&reader.targets);
    strings_free(&reader.formats);
    strings_free(&reader.styles);
    buffer_free(&reader.text);
    return ok;
}

void workbook_free(struct workbook *workbook)
{
    ARRAY_FOR_EACH (worksheet, &workbook->sheets) {
        free(worksheet->name);
        sheet_free(&worksheet->rows);
    }
    free(workbook->sheets.items);
}
