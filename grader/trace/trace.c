#include "trace/trace.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_SHIFT = 12,
    EXCERPT_BYTES = 40,
    FIRST_TABLE_BITS = 8,
};

enum form {
    FORM_UNKNOWN,
    FORM_LACKEY,
    FORM_ADDRESSES,
    FORM_NUMBERS,
    FORM_LETTERS,
    FORM_TYPED, /* numbers and letters alike */
};

/* A page as the input names it. */
struct access {
    uint64_t name;
    bool is_letter;
    bool store;
};

struct table_slot {
    uint64_t name;
    uint32_t page;
    bool is_letter;
    bool used;
};

struct parser {
    struct trace *trace;
    struct error *error;
    enum form form;
    size_t line_number;
    struct table_slot *table; /* from names to dense page numbers; at most half full */
    unsigned table_bits;
};

static struct table_slot *find_slot(const struct parser *parser, uint64_t name, bool is_letter)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t hash = name * golden_ratio;
    hash = (hash ^ hash >> 32) * golden_ratio; /* one round alone clusters on some strides */
    size_t mask = ((size_t)1 << parser->table_bits) - 1;
    for (size_t index = hash >> (64 - parser->table_bits);; index = (index + 1) & mask) {
        struct table_slot *slot = &parser->table[index];
        if (!slot->used || (slot->name == name && slot->is_letter == is_letter))
            return slot;
    }
}

static void grow_table(struct parser *parser)
{
    OWNED struct table_slot *old = parser->table;
    size_t old_size = (size_t)1 << parser->table_bits++;
    parser->table = allocate(2 * old_size * sizeof *old);
    for (size_t i = 0; i < old_size; i++)
        if (old[i].used)
            *find_slot(parser, old[i].name, old[i].is_letter) = old[i];
}

static void add_label(struct parser *parser, struct access access)
{
    struct strings *labels = &parser->trace->labels;
    if (access.is_letter)
        strings_add(labels, "%c", (char)access.name);
    else if (parser->form == FORM_LACKEY || parser->form == FORM_ADDRESSES)
        strings_add(labels, "0x%" PRIx64, access.name);
    else
        strings_add(labels, "%" PRIu64, access.name);
}

static bool add_reference(struct parser *parser, struct access access)
{
    struct trace *trace = parser->trace;
    if (trace->references.count == TRACE_REFERENCES_MAX)
        return fail(parser->error, BLAME_INPUT, "more than the limit of %zu references",
                    TRACE_REFERENCES_MAX);
    if (2 * trace->labels.count >= (size_t)1 << parser->table_bits)
        grow_table(parser);
    struct table_slot *slot = find_slot(parser, access.name, access.is_letter);
    if (!slot->used) {
        if (trace->labels.count == TRACE_PAGES_MAX)
            return fail(parser->error, BLAME_INPUT, "more than the limit of %zu different pages",
                        TRACE_PAGES_MAX);
        *slot = (struct table_slot){access.name, (uint32_t)trace->labels.count, access.is_letter,
                                    .used = true};
        add_label(parser, access);
    }
    ARRAY_PUSH(&trace->references, slot->page | (access.store ? REFERENCE_STORE : 0));
    return true;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static int upper_case(char character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
}

static bool is_separator(char character)
{
    return character == ' ' || character == ',' || character == ';' || character == '\t' ||
           character == '\r';
}

/* "#N/A" or "#DIV/0!", which as a comment would hide the rest of its line. */
static bool is_spreadsheet_error(const char *text)
{
    size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return (length > 1 && (text[length] == '!' || text[length] == '?')) ||
           (length == strlen("#N/A") && text_starts_with(text, "#N/A"));
}

static bool is_line_end(const char *text)
{
    return *text == '\n' || *text == '\0' || (*text == '#' && !is_spreadsheet_error(text));
}

/* Each take_ function moves the cursor past what it names, and says whether that was there. */
static bool take_separators(const char **cursor)
{
    const char *start = *cursor;
    while (is_separator(**cursor))
        (*cursor)++;
    return *cursor > start;
}

static bool take_line_end(const char **cursor)
{
    take_separators(cursor);
    return is_line_end(*cursor);
}

static bool take_letter(const char **cursor, char letter)
{
    bool found = upper_case(**cursor) == letter;
    *cursor += found;
    return found;
}

/* A spreadsheet may put quotes round each cell. */
static bool take_end_quote(const char **cursor, bool is_quoted)
{
    return !is_quoted || take_letter(cursor, '"');
}

static unsigned digit_value(char character)
{
    if (is_digit(character))
        return (unsigned)(character - '0');
    int letter = upper_case(character);
    return letter >= 'A' && letter <= 'F' ? (unsigned)(letter - 'A' + 10) : UINT8_MAX;
}

static inline bool take_number(const char **cursor, unsigned base, uint64_t *number)
{
    const char *next = *cursor;
    uint64_t value = 0;
    for (unsigned digit; (digit = digit_value(*next)) < base; next++)
        if (__builtin_mul_overflow(value, base, &value) ||
            __builtin_add_overflow(value, digit, &value))
            return false;
    bool found = next > *cursor;
    *cursor = next;
    *number = value;
    return found;
}

static bool take_address(const char **cursor, struct access *access)
{
    if ((*cursor)[0] == '0' && upper_case((*cursor)[1]) == 'X')
        *cursor += 2;
    bool found = take_number(cursor, 16, &access->name);
    access->name >>= PAGE_SHIFT;
    return found;
}

static bool take_direction(const char **cursor, struct access *access)
{
    access->store = take_letter(cursor, 'W');
    return access->store || take_letter(cursor, 'R');
}

/* "7", "2w" or "A" */
static bool take_page(const char **cursor, struct access *access)
{
    bool is_quoted = take_letter(cursor, '"');
    int first = upper_case(**cursor);
    access->is_letter = first >= 'A' && first <= 'Z';
    if (access->is_letter) {
        access->name = (uint64_t)first;
        (*cursor)++;
    } else if (!take_number(cursor, 10, &access->name)) {
        return false;
    }
    take_direction(cursor, access);
    return take_end_quote(cursor, is_quoted) && (is_separator(**cursor) || is_line_end(*cursor));
}

/* "I  0401ab70,3". M loads and then stores, which to paging is one store. */
static bool match_lackey(const char *line, struct access *access)
{
    uint64_t size;
    access->store = take_letter(&line, 'S') || take_letter(&line, 'M');
    return (access->store || take_letter(&line, 'I') || take_letter(&line, 'L')) &&
           take_separators(&line) && take_address(&line, access) && take_separators(&line) &&
           take_number(&line, 10, &size) && take_line_end(&line);
}

/* "0041f7a0 R" */
static bool match_address(const char *line, struct access *access)
{
    bool is_quoted = take_letter(&line, '"');
    if (!take_address(&line, access) || !take_end_quote(&line, is_quoted) ||
        !take_separators(&line))
        return false;
    is_quoted = take_letter(&line, '"');
    return take_direction(&line, access) && take_end_quote(&line, is_quoted) &&
           take_line_end(&line);
}

/* Valgrind marks its own lines with its process id: "==12==", "--12--" or "**12**". */
static bool is_banner(const char *line)
{
    return (line[0] == '=' || line[0] == '-' || line[0] == '*') && line[1] == line[0] &&
           is_digit(line[2]) && strncmp(line + 2 + strspn(line + 2, "0123456789:. "), line, 2) == 0;
}

static enum form detect_form(const char *line)
{
    struct access access = {0};
    if (is_banner(line) || match_lackey(line, &access))
        return FORM_LACKEY;
    if (match_address(line, &access))
        return FORM_ADDRESSES;
    return is_digit(line[line[0] == '"']) ? FORM_NUMBERS : FORM_LETTERS;
}

/* Quotes `text` up to the first character of `ends`. */
static bool refuse(struct parser *parser, const char *text, const char *ends, const char *reason)
{
    OWNED char *excerpt = text_excerpt(text, strcspn(text, ends), EXCERPT_BYTES);
    return fail(parser->error, BLAME_INPUT, "\"%s\" %s", excerpt, reason);
}

static const char *why_not_a_page(const char *word)
{
    uint64_t number;
    if (word[0] == '0' && upper_case(word[1]) == 'X')
        return "is not a page: page numbers are decimal, and a trace of addresses has lines like "
               "\"0x41f7a0 R\"";
    if (is_digit(word[0]) && !take_number(&word, 10, &number))
        return "is too large for a page number, which has 64 bits";
    return "is not a page: expected a number or one letter, with w after it for a store";
}

static bool parse_pages(struct parser *parser, const char *line)
{
    static const char word_ends[] = " ,;\t\r\n";
    while (!take_line_end(&line)) {
        const char *word = line;
        struct access access = {0};
        if (!take_page(&line, &access))
            return refuse(parser, word, word_ends, why_not_a_page(word));
        if (parser->form == (access.is_letter ? FORM_NUMBERS : FORM_LETTERS))
            return refuse(parser, word, word_ends,
                          access.is_letter ? "is a letter, but the pages before it are numbers"
                                           : "is a number, but the pages before it are letters");
        if (!add_reference(parser, access))
            return false;
    }
    return true;
}

static bool parse_line(struct parser *parser, const char *line)
{
    if (take_line_end(&line))
        return true;
    if (parser->form == FORM_UNKNOWN)
        parser->form = detect_form(line);
    struct access access = {0};
    if (parser->form == FORM_LACKEY) {
        if (match_lackey(line, &access))
            return add_reference(parser, access);
        return is_banner(line) ||
               refuse(parser, line, "\n",
                      "is not a lackey line: expected I, L, S or M, a 64-bit hex address and a "
                      "size (valgrind's --log-file keeps the program's own output out)");
    }
    if (parser->form == FORM_ADDRESSES)
        return match_address(line, &access)
                   ? add_reference(parser, access)
                   : refuse(parser, line, "\n", "is not a 64-bit hex address and then R or W");
    return parse_pages(parser, line);
}

static bool parse_lines(struct parser *parser, const char *text)
{
    for (const char *line = text; *line != '\0';) {
        parser->line_number++;
        if (!parse_line(parser, line))
            return false;
        line = strchrnul(line, '\n');
        line += *line == '\n';
    }
    return true;
}

static bool parse_text(const char *name, const char *text, enum form form, struct trace *trace,
                       struct error *error)
{
    *trace = (struct trace){0};
    struct parser parser = {trace, error, form, .table_bits = FIRST_TABLE_BITS};
    parser.table = allocate(sizeof *parser.table << parser.table_bits);
    bool ok = parse_lines(&parser, text);
    if (!ok && form == FORM_TYPED)
        fail_within(error, "%s", name);
    else if (!ok)
        fail_within(error, "%s:%zu", name, parser.line_number);
    else if (trace->references.count == 0)
        ok = fail(error, BLAME_INPUT, "%s is empty: it holds no references%s", name,
                  parser.form == FORM_LACKEY ? " (valgrind needs --trace-mem=yes)" : "");
    free(parser.table);
    if (!ok)
        trace_free(trace);
    return ok;
}

bool trace_parse_refs(const char *text, struct trace *trace, struct error *error)
{
    return parse_text("the reference string", text, FORM_TYPED, trace, error);
}

bool trace_parse(const char *name, const char *bytes, size_t size, struct trace *trace,
                 struct error *error)
{
    *trace = (struct trace){0};
    if (size > TRACE_BYTES_MAX)
        return fail(error, BLAME_INPUT, "%s is larger than the limit of %zu bytes", name,
                    TRACE_BYTES_MAX);
    OWNED_BUFFER text = {0};
    buffer_add(&text, bytes, size);
    if (!text_decode(&text, error))
        return fail_within(error, "%s", name);
    return parse_text(name, buffer_text(&text), FORM_UNKNOWN, trace, error);
}

bool trace_read(const char *path, struct trace *trace, struct error *error)
{
    *trace = (struct trace){0};
    OWNED_BUFFER text = {0};
    return text_read(path, TRACE_BYTES_MAX, &text, error) &&
           parse_text(path, buffer_text(&text), FORM_UNKNOWN, trace, error);
}

void trace_free(struct trace *trace)
{
    free(trace->references.items);
    strings_free(&trace->labels);
    *trace = (struct trace){0};
}
