/* Whether a trace's numbers are pages or addresses, and in which base. */
#include "trace/form.h"

#include "base/buffer.h"
#include "base/memory.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MANY = 8, SAMPLE_MAX = 50000, SMALL_PAGE = 1000, NAME_LENGTH_MAX = 4 };

const char *const address_choice_names[] = {"decimal", "hex", "pages", NULL};

struct sample {
    ARRAY(uint64_t) values; /* of those that are only digits, as decimal */
    size_t cells, hex, letters, names, kinds, kind_names, padded;
    bool has_store_name, starts_with_kind;
};

static void add_cell(struct sample *sample, struct cell cell)
{
    uint64_t number = 0;
    struct cell tail = {cell.text + 1, cell.length - 1};
    struct cell bare = {
        cell.text,
        cell.length - (cell.length > 1 &&
                       cell_is_among((struct cell){cell.text + cell.length - 1, 1}, " r w "))};
    bool is_kind =
        cell_is_among(cell, " r w ") || (cell.length > 2 && cell_kind(cell) != KIND_NONE);
    bool is_name = isalpha((unsigned char)cell.text[0]) && bare.length <= NAME_LENGTH_MAX &&
                   cell_is_digits((struct cell){tail.text, bare.length - 1});
    sample->starts_with_kind |= is_kind && sample->cells == 0;
    sample->cells++;
    sample->kinds += is_kind;
    sample->letters += cell_is_letter(bare) && !is_kind;
    sample->names += is_name;
    sample->kind_names +=
        cell_is_among((struct cell){cell.text, 1}, " r w ") && cell_is_digits(tail);
    sample->has_store_name |= cell_is_among((struct cell){cell.text, 1}, " w ");
    sample->hex += bare.length > 1 && !cell_is_digits(bare) && cell_number(bare, 16, &number);
    sample->padded += bare.length > 1 && cell.text[0] == '0';
    if (cell_is_digits(bare) && cell_number(bare, 10, &number))
        ARRAY_PUSH(&sample->values, number);
}

static int compare_values(const void *left, const void *right)
{
    return (*(const uint64_t *)left > *(const uint64_t *)right) -
           (*(const uint64_t *)left < *(const uint64_t *)right);
}

/* Of the different values. */
struct spread {
    size_t count, pages, neighbours, aligned, round;
    uint64_t most;
};

static struct spread measure(struct sample *sample)
{
    struct spread spread = {0};
    if (sample->values.count > 0)
        qsort(sample->values.items, sample->values.count, sizeof(uint64_t), compare_values);
    ARRAY_FOR_EACH (value, &sample->values) {
        if (spread.count > 0 && *value == spread.most)
            continue;
        spread.pages +=
            spread.count == 0 || *value / DEFAULT_PAGE_SIZE != spread.most / DEFAULT_PAGE_SIZE;
        spread.neighbours += *value == spread.most + 1;
        spread.aligned += *value % 4 == 0;
        spread.round += *value % 1000 == 0;
        spread.most = *value;
        spread.count++;
    }
    return spread;
}

/* Page numbers come again and lie side by side. Addresses crowd into pages without doing so. */
static bool looks_like_addresses(const struct spread *spread, size_t references)
{
    return spread->count >= MANY && spread->most >= DEFAULT_PAGE_SIZE &&
           2 * spread->pages <= spread->count && 4 * spread->neighbours < spread->count &&
           (4 * spread->aligned >= 3 * spread->count || 2 * spread->count > references);
}

/* For numbers with no hex letter. ADDRESSES_UNKNOWN if only the user can tell. */
static enum address_choice guess(const struct form *form, struct sample *sample, uint64_t page_size)
{
    struct spread spread = measure(sample);
    if (page_size > 0 && (form->width == 0 || spread.most < SMALL_PAGE))
        return ADDRESSES_DECIMAL;
    if (form_find_kind(form) == form->width)
        return form->is_typed || !looks_like_addresses(&spread, sample->values.count)
                   ? ADDRESSES_PAGES
                   : ADDRESSES_UNKNOWN;
    if (spread.most < SMALL_PAGE && (sample->padded == 0 || spread.count > 1))
        return ADDRESSES_PAGES;
    /* In hex, the start of a page ends in 000. */
    return spread.count < MANY || spread.round == spread.count ? ADDRESSES_HEX : ADDRESSES_UNKNOWN;
}

static void take_sample(const char *text, const struct form *form, struct sample *sample)
{
    for (size_t line = 0; *text != '\0' && sample->cells < SAMPLE_MAX;
         text = line_after(text), line++) {
        struct cell cell;
        for (size_t i = 0; line >= form->skipped && sample->cells < SAMPLE_MAX &&
                           cell_take_from_row(&text, form->delimiter, i, &cell);
             i++)
            if (form->width == 0 ||
                (i < form->width && form->roles[i] == ROLE_ADDRESS && cell.length > 0))
                add_cell(sample, cell);
    }
}

bool form_find_meaning(const char *text, struct form *form, struct trace_options options,
                       struct error *error)
{
    struct sample sample = {0};
    take_sample(text, form, &sample);
    bool has_kind_names = sample.kind_names == sample.cells && sample.has_store_name;
    bool is_named = sample.letters + sample.names + sample.kinds == sample.cells && !has_kind_names;
    bool is_hex = sample.hex > (form->is_typed ? sample.names : 0);
    enum address_choice choice = options.addresses;
    form->kind_leads = has_kind_names || (sample.starts_with_kind &&
                                          2 * sample.kinds == sample.cells && sample.letters == 0);
    form->has_letters = is_named && choice != ADDRESSES_HEX &&
                        (form->width == 0 || sample.names == 0 || sample.hex < sample.names);
    if (form->has_letters)
        choice = ADDRESSES_PAGES;
    else if (choice == ADDRESSES_UNKNOWN)
        choice = is_hex || line_is_banner(text) ? ADDRESSES_HEX
                                                : guess(form, &sample, options.page_size);
    free(sample.values.items);
    form->base =
        choice == ADDRESSES_HEX || (choice == ADDRESSES_PAGES && is_hex && !form->has_letters) ? 16
                                                                                               : 10;
    form->page_size = choice == ADDRESSES_PAGES ? 0
                      : options.page_size > 0   ? options.page_size
                                                : DEFAULT_PAGE_SIZE;
    if (choice == ADDRESSES_PAGES && options.page_size > 0)
        return fail(error, BLAME_INPUT, "--page-size is for addresses, and these are pages");
    return choice != ADDRESSES_UNKNOWN ||
           fail(error, BLAME_INPUT,
                "its numbers hold no hex letter, so it is unclear what they are; say so with "
                "--addresses decimal|hex|pages");
}

char *form_describe(const struct form *form)
{
    static const char *const names[] = {[ROLE_IGNORED] = "(ignored)",
                                        [ROLE_UNUSED] = "(ignored)",
                                        [ROLE_KIND] = "kind",
                                        [ROLE_DIGIT_KIND] = "kind (1 is a store)",
                                        [ROLE_IS_STORE] = "kind (1 or yes is a store)",
                                        [ROLE_IS_LOAD] = "kind (1 or yes is a load)",
                                        [ROLE_PROCESS] = "process",
                                        [ROLE_COUNTER] = "program counter",
                                        [ROLE_SIZE] = "size"};
    OWNED char *what = format_string("%s %s",
                                     form->has_letters  ? "named"
                                     : form->base == 16 ? "hex"
                                                        : "decimal",
                                     form->page_size > 0 ? "address" : "page");
    OWNED_BUFFER text = {0};
    if (form->width == 0)
        buffer_format(&text, "a string of %s%s", what, form->page_size > 0 ? "es" : "s");
    for (size_t i = 0; i < form->width; i++)
        buffer_format(&text, "%s%s", i == 0 ? "lines of " : ", ",
                      form->roles[i] == ROLE_ADDRESS ? what : names[form->roles[i]]);
    if (form->page_size > 0)
        buffer_format(&text, "; pages of %" PRIu64 " bytes", form->page_size);
    if (form->titles > 0)
        buffer_format(&text, "; lines of heading: %zu", form->titles);
    return buffer_take(&text);
}
