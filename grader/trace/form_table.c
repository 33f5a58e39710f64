/* Where a table begins, how wide it is, and whether it has a header row. */
#include "trace/form_columns.h"

#include <ctype.h>
#include <string.h>

enum { TITLE_LINES_MAX = 20, NOWHERE = FORM_COLUMNS_MAX };

struct line {
    struct cell cells[FORM_COLUMNS_MAX];
    size_t width;  /* FORM_COLUMNS_MAX + 1 stands for any more */
    size_t filled; /* the width without the empty cells at the end */
};

static struct line split_at(const char *text, char delimiter)
{
    struct line line = {0};
    for (struct cell cell;
         line.width <= FORM_COLUMNS_MAX && cell_take_from_row(&text, delimiter, line.width, &cell);
         line.width++) {
        if (line.width < FORM_COLUMNS_MAX)
            line.cells[line.width] = cell;
        if (cell.length > 0)
            line.filled = line.width + 1;
    }
    return line;
}

static struct line split(const char *text)
{
    return split_at(text, 0);
}

static bool is_word(struct cell cell)
{
    uint64_t number;
    size_t letters = 0;
    for (size_t i = 0; i < cell.length; i++)
        letters += isalpha((unsigned char)cell.text[i]) != 0;
    return letters >= 2 && 2 * letters > cell.length && cell.text[0] != '#' &&
           cell_kind(cell) == KIND_NONE && !cell_number(cell, 16, &number) &&
           !(cell.length == 2 && cell_kind((struct cell){cell.text + 1, 1}) != KIND_NONE);
}

/* A line such as "-----", or the start of a block in Markdown. */
static bool is_rule(const char *text)
{
    return text[strspn(text, "-=_*`~ ")] == '\n' || strncmp(text, "```", 3) == 0;
}

/* A title or header holds mostly words. What comes before a colon is only a string's label. */
static bool is_heading(const char *text, const struct line *line)
{
    size_t words = 0;
    size_t numbers = 0;
    size_t values = 0; /* such as "write" or "dirty", which can be headings too */
    uint64_t number;
    for (size_t i = 0; i < line->width && i < FORM_COLUMNS_MAX; i++) {
        struct cell cell = line->cells[i];
        bool is_value = cell_kind(cell) != KIND_NONE || cell_answer(cell) != ANSWER_NONE;
        bool is_number = cell_number(cell, 16, &number);
        words += is_word(cell) && !is_value;
        numbers += is_number;
        values += is_value && !is_number;
    }
    const char *colon = text + strcspn(text, ":=\n");
    bool has_label = (*colon == ':' || *colon == '=') && split(colon + 1).width > 2 &&
                     !is_word(split(colon + 1).cells[0]);
    return line->width == 0 || is_rule(text) ||
           (words > 0 && (numbers == 0 || words >= numbers + values) && !has_label);
}

static void count_cell(struct column *column, struct cell cell)
{
    uint64_t number = 0;
    bool is_number = cell_number(cell, 16, &number);
    OWNED char *text = format_string("%.*s", (int)cell.length, cell.text);
    counts_add(&column->values, text, 1);
    enum access_kind kind = cell_kind(cell);
    enum answer answer = cell_answer(cell);
    column->kinds += kind != KIND_NONE;
    column->stores += kind == KIND_STORE;
    column->answers += answer != ANSWER_NONE;
    column->noes += answer == ANSWER_NO;
    column->empty += cell.length == 0;
    column->letters += cell_is_letter(cell);
    column->numbers += is_number;
    column->hex += is_number && cell.length > 1 && !cell_is_digits(cell);
    column->digits += cell.length;
    column->rising += number >= column->last;
    column->sizes += cell_is_among(cell, " 1 2 4 8 16 32 64 ");
    column->most = number > column->most ? number : column->most;
    column->last = number;
}

/* After a true header, a line of words is a reference, though it may be a damaged one. */
static bool names_addresses(const struct line *header, const struct line *next)
{
    uint64_t number;
    for (size_t i = 0; i < header->width && i < FORM_COLUMNS_MAX && next->width > 0 &&
                       isalnum((unsigned char)next->cells[0].text[0]);
         i++)
        if (heading_role(header->cells[i]) == ROLE_ADDRESS)
            return cell_number(next->cells[i], 16, &number) ||
                   !is_word(next->cells[next->width > FORM_COLUMNS_MAX ? 0 : next->width - 1]);
    return false;
}

/* R 7 W 0 in one line is a string. */
static bool repeats_kinds(const struct survey *survey, size_t width)
{
    size_t columns = 0;
    for (size_t i = 0; i < width; i++)
        columns += survey->columns[i].kinds == survey->lines;
    return columns > 1;
}

/* Moves past the titles. Returns the last one, which may be a header row, or "". */
static const char *skip_titles(const char **text, struct form *form)
{
    const char *header = "";
    for (; **text != '\0' && form->titles <= TITLE_LINES_MAX; *text = line_after(*text)) {
        struct line above = split(header);
        struct line line = split(*text);
        if (!is_heading(*text, &line) || names_addresses(&above, &line))
            break;
        form->skipped++;
        if (line.width > 0 && !is_rule(*text)) {
            header = *text;
            form->header_line = form->skipped;
        }
        form->titles += line.width > 0;
    }
    return header;
}

/* Of the lines with several cells. On a tie, the width that was the first to get that far. */
static size_t usual_width(const char *text)
{
    size_t lines[FORM_COLUMNS_MAX + 2] = {0};
    size_t usual = 0;
    for (size_t i = 0; *text != '\0' && i < FORM_SAMPLE_LINES; text = line_after(text), i++) {
        size_t width = split(text).width;
        if (width > 1 && ++lines[width] > lines[usual])
            usual = width;
    }
    return usual <= FORM_COLUMNS_MAX ? usual : 0;
}

static void survey_free(struct survey *survey)
{
    for (size_t i = 0; i < FORM_COLUMNS_MAX; i++)
        counts_free(&survey->columns[i].values);
    *survey = (struct survey){0};
}

static void take_survey(const char *text, char delimiter, size_t width, struct survey *survey)
{
    survey_free(survey);
    for (; *text != '\0' && survey->lines < FORM_SAMPLE_LINES; text = line_after(text)) {
        struct line line = split_at(text, delimiter);
        bool fits = line.filled <= width && width <= line.width;
        survey->others += line.width > 0 && !fits;
        survey->wider += line.filled > width;
        survey->starts_oddly |= survey->lines == 0 && survey->others > 0;
        survey->lines += fits;
        for (size_t i = 0; i < width && fits; i++)
            count_cell(&survey->columns[i], line.cells[i]);
    }
}

static size_t find_heading(const struct line *header, enum column_role role)
{
    for (size_t i = 0; i < header->filled && i < FORM_COLUMNS_MAX; i++)
        if (heading_role(header->cells[i]) == role)
            return i;
    return NOWHERE;
}

/* A header row with commas or the like keeps each cell in its column, if the rows follow it. */
static char find_delimiter(const char *title, const char *text, struct survey *survey)
{
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++) {
        struct line header = split_at(title, *delimiter);
        size_t address = find_heading(&header, ROLE_ADDRESS);
        if (header.filled < 2 ||
            (address == NOWHERE && find_heading(&header, ROLE_IS_STORE) == NOWHERE))
            continue;
        if (header.filled > FORM_COLUMNS_MAX)
            return *delimiter;
        take_survey(text, *delimiter, header.filled, survey);
        if (survey->lines > survey->others &&
            (address == NOWHERE ||
             mostly(survey->columns[address].numbers + survey->columns[address].letters,
                    survey->lines)))
            return *delimiter;
    }
    return 0;
}

/* The words of a header row. If there are too many, "Page number" and the like count as one. */
static struct line split_headings(const char *title, size_t width)
{
    struct line words = split(title);
    struct line header = {0};
    if (words.width <= width || words.width > FORM_COLUMNS_MAX)
        return words;
    for (size_t i = 0; i < words.width; i++)
        if (i == 0 || !heading_is_ending(words.cells[i]))
            header.cells[header.filled++] = words.cells[i];
    return header;
}

/* Unlike a title such as "Page reference string", it holds only known headings. */
static bool is_surely_header(const struct line *header)
{
    return header->filled > 1 && find_heading(header, ROLE_ADDRESS) != NOWHERE &&
           find_heading(header, ROLE_IGNORED) == NOWHERE;
}

static bool find_columns(const char *title, const char *text, struct survey *survey,
                         struct form *form, struct trace_options *options, struct error *error)
{
    form->delimiter = find_delimiter(title, text, survey);
    struct line header = split_at(title, form->delimiter);
    size_t width = form->delimiter != 0 ? header.filled : usual_width(text);
    if (width > FORM_COLUMNS_MAX)
        return fail(error, BLAME_INPUT, "it has more than %d columns; remove some",
                    FORM_COLUMNS_MAX);
    if (width == 0)
        return true;
    if (form->delimiter == 0) {
        header = split_headings(title, width);
        take_survey(text, 0, width, survey);
    }
    survey->has_header =
        header.filled == width && (survey->others <= survey->lines || is_surely_header(&header));
    if (!survey->has_header && !is_surely_header(&header))
        form->header_line = form->skipped + 1;
    for (size_t i = 0; i < width && survey->has_header; i++) {
        form->roles[i] = heading_role(header.cells[i]);
        if (form->roles[i] == ROLE_ADDRESS && find_heading(&header, ROLE_ADDRESS) < i)
            form->roles[i] = ROLE_UNUSED;
        else if (heading_names_pages(header.cells[i]) && options->addresses == ADDRESSES_UNKNOWN &&
                 options->page_size == 0)
            options->addresses = ADDRESSES_PAGES;
    }
    form->width = form->delimiter != 0 || !repeats_kinds(survey, width) ? width : 0;
    if (form->width > 0 && !form_assign_roles(survey, form, error))
        return false;
    return form->width > 0 || survey->lines <= 2 || !is_surely_header(&header) ||
           fail(error, BLAME_INPUT,
                "this header row names %zu columns, but the rows have %zu; give each column one "
                "word",
                header.filled, width);
}

bool form_find_table(const char *text, struct form *form, struct trace_options *options,
                     struct error *error)
{
    const char *title = skip_titles(&text, form);
    if (form->titles > TITLE_LINES_MAX)
        return fail(error, BLAME_INPUT,
                    "this line and those above it hold mostly words. If they are references, put a "
                    "header row such as \"address,kind\" first. If not, start each with #");
    struct survey survey = {0};
    bool ok = find_columns(title, text, &survey, form, options, error);
    survey_free(&survey);
    if (form->width == 0)
        form->delimiter = 0;
    return ok;
}
