/* Which column is which. */
#include "trace/form.h"

#include "base/counts.h"

#include <ctype.h>
#include <string.h>

enum { TITLE_LINES_MAX = 20, PROCESSES_MAX = 64, ENOUGH_LINES = 8 };

struct line {
    struct cell cells[FORM_COLUMNS_MAX];
    size_t width; /* FORM_COLUMNS_MAX + 1 stands for any more */
};

struct column {
    size_t kinds, numbers, hex, letters, digits, rising, sizes;
    uint64_t most, last;
    struct counts values;
};

struct survey {
    struct column columns[FORM_COLUMNS_MAX];
    size_t lines;
};

static struct line split(const char *text)
{
    struct line line = {0};
    for (struct cell cell; line.width <= FORM_COLUMNS_MAX && cell_take(&text, &cell); line.width++)
        if (line.width < FORM_COLUMNS_MAX)
            line.cells[line.width] = cell;
    return line;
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

/* A title or header holds mostly words. What comes before a colon is only a string's label. */
static bool is_heading(const char *text, const struct line *line)
{
    size_t words = 0;
    size_t numbers = 0;
    uint64_t number;
    for (size_t i = 0; i < line->width && i < FORM_COLUMNS_MAX; i++) {
        words += is_word(line->cells[i]);
        numbers +=
            cell_number(line->cells[i], 16, &number) || cell_kind(line->cells[i]) != KIND_NONE;
    }
    const char *colon = text + strcspn(text, ":=\n");
    bool has_label = (*colon == ':' || *colon == '=') && split(colon + 1).width > 2 &&
                     !is_word(split(colon + 1).cells[0]);
    return line->width == 0 || text[strspn(text, "-=_*`~ ")] == '\n' ||
           (words > 0 && words >= numbers && !has_label);
}

static enum column_role role_named(struct cell cell, struct trace_options *options)
{
    if (cell_is_among(cell, " page pages vpn page_number pagenumber page_id block lba obj_id ")) {
        options->addresses = options->addresses != ADDRESSES_UNKNOWN || options->page_size > 0
                                 ? options->addresses
                                 : ADDRESSES_PAGES;
        return ROLE_ADDRESS;
    }
    if (cell_is_among(cell,
                      " address addr vaddr va virtual_address logical_address mem_addr memaddr "))
        return ROLE_ADDRESS;
    if (cell_is_among(cell,
                      " kind type op operation access access_type mode rw r/w is_write write "))
        return ROLE_KIND;
    return cell_is_among(cell, " pid process proc process_id asid ") ? ROLE_PROCESS : ROLE_IGNORED;
}

static void count_cell(struct column *column, struct cell cell)
{
    uint64_t number = 0;
    bool is_number = cell_number(cell, 16, &number);
    OWNED char *text = format_string("%.*s", (int)cell.length, cell.text);
    counts_add(&column->values, text, 1);
    column->kinds += cell_kind(cell) != KIND_NONE;
    column->letters += cell_is_letter(cell);
    column->numbers += is_number;
    column->hex += is_number && cell.length > 1 && !cell_is_digits(cell);
    column->digits += cell.length;
    column->rising += number >= column->last;
    column->sizes += cell_is_among(cell, " 1 2 4 8 16 32 64 ");
    column->most = number > column->most ? number : column->most;
    column->last = number;
}

static bool mostly(size_t count, size_t lines)
{
    return 2 * count >= lines;
}

static bool is_wide(const struct column *column, size_t lines)
{
    return mostly(column->numbers, lines) && (column->hex > 0 || column->digits >= 3 * lines);
}

/* A time or a line number. */
static bool counts_up(const struct column *column, size_t lines)
{
    return lines >= ENOUGH_LINES && column->rising == lines && 2 * column->values.all.count > lines;
}

/* Of two wide columns the first is the program counter, and a wide decimal one with few values a
 * process. */
static size_t find_address(const struct survey *survey, const struct form *form)
{
    size_t best = form->width;
    size_t best_rank = 0;
    for (size_t i = 0; i < form->width; i++) {
        const struct column *column = &survey->columns[i];
        size_t values = column->values.all.count;
        size_t rank =
            1 + (is_wide(column, survey->lines) ? FORM_SAMPLE_LINES : values) +
            (size_t)FORM_SAMPLE_LINES *
                (4U * (column->hex > 0) + 2U * !counts_up(column, survey->lines) + (values > 1));
        if (form->roles[i] == ROLE_IGNORED &&
            (mostly(column->numbers, survey->lines) || column->letters == survey->lines) &&
            rank >= best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

static size_t find_role(const struct form *form, enum column_role role)
{
    size_t index = 0;
    while (index < form->width && form->roles[index] != role)
        index++;
    return index;
}

static bool is_dinero_kind(const struct column *column, size_t lines)
{
    return column->numbers == lines && column->digits == lines && column->most <= 2 &&
           (counts_of(&column->values, "0") > 0 || column->values.all.count == 1);
}

static bool name_the_rest(const struct survey *survey, struct form *form, size_t address,
                          struct error *error)
{
    size_t lines = survey->lines;
    for (size_t i = 0; i < form->width; i++) {
        const struct column *column = &survey->columns[i];
        size_t values = column->values.all.count;
        size_t kind = find_role(form, ROLE_KIND);
        if (form->roles[i] != ROLE_IGNORED || counts_up(column, lines))
            continue;
        if (kind == form->width && find_role(form, ROLE_DIGIT_KIND) == form->width &&
            is_dinero_kind(column, lines) && is_wide(&survey->columns[address], lines))
            form->roles[i] = ROLE_DIGIT_KIND;
        else if (column->sizes == lines && (i > address || column->most > 4))
            form->roles[i] = ROLE_SIZE;
        else if (column->hex > 0 && column->numbers == lines)
            form->roles[i] = ROLE_COUNTER;
        else if (i < address && values <= PROCESSES_MAX && column->digits < 8 * lines &&
                 find_role(form, ROLE_PROCESS) == form->width)
            form->roles[i] = ROLE_PROCESS;
        else if (i > address && kind > address && kind < form->width && values > 1 &&
                 values < lines && values <= PROCESSES_MAX)
            return fail(error, BLAME_INPUT,
                        "column %zu may hold process ids or something else; put a header row such "
                        "as \"address kind pid\" first",
                        i + 1);
    }
    return true;
}

/* A string that is broken into lines of one length has columns too, but they are all alike. */
static bool is_table(const struct survey *survey, const struct form *form, size_t address)
{
    const struct column *pages = &survey->columns[address];
    size_t kind = find_role(form, ROLE_KIND);
    if (kind < form->width)
        return pages->letters < survey->lines || (survey->lines > 2 && form->width == 2);
    for (size_t i = 0; i < form->width; i++) {
        const struct column *other = &survey->columns[i];
        if ((is_wide(pages, survey->lines) && other->digits <= 2 * survey->lines &&
             (survey->lines > 2 || (pages->hex > 0 && pages->digits > 4 * survey->lines))) ||
            (survey->lines >= ENOUGH_LINES && form->width <= 3 &&
             (2 * other->values.all.count < pages->values.all.count ||
              (counts_up(other, survey->lines) && !counts_up(pages, survey->lines)))) ||
            (form->width == 2 && survey->lines > 2 && pages->hex > 0 &&
             pages->digits > 4 * survey->lines))
            return true;
    }
    return false;
}

static bool assign_roles(const struct survey *survey, struct form *form, struct error *error)
{
    size_t address = find_role(form, ROLE_ADDRESS);
    size_t kind = find_role(form, ROLE_KIND);
    if (address < form->width && kind < form->width &&
        survey->columns[kind].numbers == survey->lines)
        form->roles[kind] = ROLE_DIGIT_KIND;
    if (address < form->width && kind < form->width)
        return true;
    bool has_header = address < form->width;
    for (size_t i = form->width; i-- > 0 && find_role(form, ROLE_KIND) == form->width;)
        if (form->roles[i] == ROLE_IGNORED && mostly(survey->columns[i].kinds, survey->lines))
            form->roles[i] = ROLE_KIND;
    if (has_header)
        return true;
    address = find_address(survey, form);
    if (address == form->width || !is_table(survey, form, address)) {
        form->width = 0;
        return true;
    }
    form->roles[address] = ROLE_ADDRESS;
    return name_the_rest(survey, form, address, error);
}

/* After a true header, a line of words is a damaged reference. */
static bool names_addresses(const struct line *header, const struct line *next)
{
    for (size_t i = 0; i < header->width && i < FORM_COLUMNS_MAX && next->width > 0 &&
                       isalnum((unsigned char)next->cells[0].text[0]);
         i++)
        if (role_named(header->cells[i], &(struct trace_options){0}) == ROLE_ADDRESS)
            return !is_word(next->cells[next->width > FORM_COLUMNS_MAX ? 0 : next->width - 1]);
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

bool form_find_table(const char *text, struct form *form, struct trace_options *options,
                     struct error *error)
{
    struct line header = {0};
    struct line first = split(text);
    for (; *text != '\0' && form->titles < TITLE_LINES_MAX && is_heading(text, &first) &&
           !names_addresses(&header, &first);
         first = split(text)) {
        header = first.width > 0 ? first : header;
        form->titles += first.width > 0;
        text = line_after(text);
        form->skipped++;
    }
    struct survey survey = {0};
    size_t others = 0;
    size_t width = first.width <= FORM_COLUMNS_MAX ? first.width : 0;
    for (; width > 0 && *text != '\0' && survey.lines < FORM_SAMPLE_LINES;
         text = line_after(text)) {
        struct line line = split(text);
        others += line.width > 0 && line.width != width;
        survey.lines += line.width == width;
        for (size_t i = 0; i < width && line.width == width; i++)
            count_cell(&survey.columns[i], line.cells[i]);
    }
    for (size_t i = 0; i < width && header.width == width; i++)
        form->roles[i] = role_named(header.cells[i], options);
    form->width = width > 1 && others <= survey.lines && !repeats_kinds(&survey, width) ? width : 0;
    bool ok = form->width == 0 || assign_roles(&survey, form, error);
    for (size_t i = 0; i < width; i++)
        counts_free(&survey.columns[i].values);
    return ok;
}
