/* Which column is which. */
#include "trace/form_columns.h"

enum { PROCESSES_MAX = 64, ENOUGH_LINES = 8 };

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

size_t form_find_kind(const struct form *form)
{
    size_t index = 0;
    while (index < form->width &&
           (form->roles[index] < ROLE_KIND || form->roles[index] > ROLE_IS_LOAD))
        index++;
    return index;
}

/* Of several such columns, one that says R and W is the surest, and "type" with numbers the least.
 */
static void choose_kind(const struct survey *survey, struct form *form)
{
    static const enum column_role order[] = {ROLE_KIND, ROLE_IS_STORE, ROLE_IS_LOAD,
                                             ROLE_DIGIT_KIND};
    bool has_answers =
        find_role(form, ROLE_IS_STORE) < form->width || find_role(form, ROLE_IS_LOAD) < form->width;
    for (size_t i = 0; i < form->width; i++) {
        const struct column *column = &survey->columns[i];
        if (form->roles[i] == ROLE_KIND && column->numbers == survey->lines)
            form->roles[i] = ROLE_DIGIT_KIND;
        else if (form->roles[i] == ROLE_KIND && has_answers && column->stores == 0)
            form->roles[i] = ROLE_UNUSED;
    }
    size_t chosen = form->width;
    for (size_t i = 0; i < COUNT_OF(order) && chosen == form->width; i++)
        chosen = find_role(form, order[i]);
    for (size_t i = 0; i < form->width; i++) {
        if (form->roles[i] == ROLE_KIND &&
            survey->columns[i].stores > survey->columns[chosen].stores)
            chosen = i;
    }
    for (size_t i = 0; i < form->width; i++)
        if (i != chosen && form->roles[i] >= ROLE_KIND && form->roles[i] <= ROLE_IS_LOAD)
            form->roles[i] = ROLE_UNUSED;
    for (size_t i = form->width; i-- > 0 && form_find_kind(form) == form->width;)
        if (form->roles[i] == ROLE_IGNORED && mostly(survey->columns[i].kinds, survey->lines))
            form->roles[i] = ROLE_KIND;
    form->empty_is_no = chosen < form->width && survey->columns[chosen].noes == 0;
}

/* Yes and no with perhaps a slip, or two or three different marks. */
static bool may_tell_stores(const struct column *column, size_t lines)
{
    size_t values = column->values.all.count;
    return column->digits > 0 && (10 * (column->answers + column->empty) >= 9 * lines ||
                                  (column->numbers < lines && values > 1 && values <= 3));
}

/* To ignore such a column would lose the stores, and to take it for pages would add references. */
static bool refuse_unknown_marks(const struct survey *survey, const struct form *form,
                                 size_t address, struct error *error)
{
    for (size_t i = 0; i < form->width && form_find_kind(form) == form->width; i++)
        if (i != address && form->roles[i] == ROLE_IGNORED &&
            may_tell_stores(&survey->columns[i], survey->lines))
            return fail(
                error, BLAME_INPUT,
                "column %zu may tell stores from loads. Name it in a header row, as in "
                "\"page,is_write\": is_write if 1 or yes is a store, is_read if it is a load, "
                "or else pid or ignore. If all cells are pages, put them in one line",
                i + 1);
    return true;
}

static bool name_the_rest(const struct survey *survey, struct form *form, size_t address,
                          struct error *error)
{
    size_t lines = survey->lines;
    size_t kind = find_role(form, ROLE_KIND);
    for (size_t i = 0; i < form->width; i++) {
        const struct column *column = &survey->columns[i];
        size_t values = column->values.all.count;
        if (form->roles[i] != ROLE_IGNORED || counts_up(column, lines))
            continue;
        if (column->sizes == lines && (i > address || column->most > 4))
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
    if (survey->lines == 1 && form->width > 2 && pages->hex == 0 && pages->digits <= 3)
        return false; /* 7 0 W 1 */
    if (form_find_kind(form) < form->width)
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

/* Whether enough lines have this width. A string that is broken anywhere has a few by chance. */
static bool is_usual(const struct survey *survey)
{
    return survey->starts_oddly ? 2 * survey->others < survey->lines
                                : survey->others <= survey->lines;
}

/* If the width is not usual, a column must be there that no string would have. */
static bool is_table_among_others(const struct survey *survey, const struct form *form,
                                  size_t address)
{
    const struct column *pages = &survey->columns[address];
    size_t kind = form_find_kind(form);
    for (size_t i = 0; i < form->width; i++)
        if (i != address && i != kind &&
            ((pages->hex > 0 && pages->digits > 4 * survey->lines && survey->columns[i].hex == 0) ||
             (survey->lines > 2 && kind < form->width &&
              survey->columns[kind].kinds == survey->lines)))
            return true;
    return false;
}

static bool assign_roles(const struct survey *survey, struct form *form, struct error *error)
{
    size_t lines = survey->lines;
    size_t address = find_role(form, ROLE_ADDRESS);
    bool has_named_kind = form_find_kind(form) < form->width;
    choose_kind(survey, form);
    if (address < form->width)
        return refuse_unknown_marks(survey, form, address, error);
    address = find_address(survey, form);
    if (address == form->width) {
        form->width = 0;
        return true;
    }
    const struct column *pages = &survey->columns[address];
    bool is_found =
        has_named_kind || (is_table(survey, form, address) &&
                           (is_usual(survey) || is_table_among_others(survey, form, address)));
    for (size_t i = 0; i < form->width && form_find_kind(form) == form->width; i++)
        if (is_found && !survey->has_header && i != address && is_wide(pages, lines) &&
            is_dinero_kind(&survey->columns[i], lines))
            form->roles[i] = ROLE_DIGIT_KIND;
    /* In a few lines of a string, a column may hold only 0 and 1 by chance. */
    bool is_telling =
        pages->letters < lines && (is_usual(survey) || survey->wider == 0) &&
        (survey->has_header || lines >= ENOUGH_LINES || (lines > 2 && form->width <= 3));
    if ((is_found || is_telling) && !refuse_unknown_marks(survey, form, address, error))
        return false;
    form->roles[address] = ROLE_ADDRESS;
    form->width = is_found ? form->width : 0;
    return name_the_rest(survey, form, address, error);
}

bool form_assign_roles(const struct survey *survey, struct form *form, struct error *error)
{
    bool ok = assign_roles(survey, form, error);
    size_t process = find_role(form, ROLE_PROCESS);
    form->has_process_numbers =
        process < form->width && mostly(survey->columns[process].numbers, survey->lines);
    return ok;
}
