#include "trace/reader.h"

#include "base/text.h"
#include "trace/page_names.h"
#include "trace/slide.h"
#include "trace/source.h"

#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { EXCERPT_BYTES = 40, PROCESSES_MAX = 1 << 20 };

struct reader {
    struct form form;
    struct page_names names;
    uint32_t process; /* of the line before */
    size_t line;
    enum access_kind leading; /* in a string, the kind that waits for its page */
    bool may_take_kind;       /* in a string, the last page had none */
    struct error *error;
};

static bool refuse(const struct reader *reader, struct cell cell, const char *reason)
{
    OWNED char *excerpt = text_excerpt(cell.text, cell.length, EXCERPT_BYTES);
    return fail(reader->error, BLAME_INPUT, "\"%s\" %s", excerpt, reason);
}

static bool name_page(const struct form *form, struct cell cell, struct named_page *page)
{
    if ((form->has_letters || (form->is_typed && form->page_size == 0 && form->base == 10)) &&
        isalpha((unsigned char)cell.text[0])) {
        uint32_t letter = (uint32_t)toupper(cell.text[0]);
        struct cell number = {cell.text + 1, cell.length - 1};
        if (cell.length > 1)
            page->owner = letter;
        page->spelling = cell.length > 1 ? SPELLING_MAPPING : SPELLING_LETTER;
        page->number = letter;
        return cell.length == 1 ||
               (cell_is_digits(number) && cell_number(number, 10, &page->number));
    }
    page->spelling = form->base == 16 ? SPELLING_HEX : SPELLING_DECIMAL;
    if (form->has_letters || !cell_number(cell, form->base, &page->number) ||
        (form->page_size == 0 && form->base == 10 && !cell_is_digits(cell)))
        return false;
    page->number = form->page_size == DEFAULT_PAGE_SIZE
                       ? page->number / DEFAULT_PAGE_SIZE
                       : page->number / (form->page_size > 0 ? form->page_size : 1);
    return true;
}

static bool refuse_word(const struct reader *reader, struct cell cell)
{
    const struct form *form = &reader->form;
    return refuse(
        reader, cell,
        form->has_letters && cell_is_digits(cell) ? "is a number, but the other pages are letters"
        : cell_is_digits(cell)                    ? "is too large for a number of 64 bits"
        : cell_is_letter(cell)                    ? "is a letter, but the other pages are numbers"
        : form->page_size > 0                     ? "is not an address like the others"
                              : "is not a page: expected 7, A or A3, with w after it for a store");
}

static bool read_word(struct reader *reader, struct cell word)
{
    const struct form *form = &reader->form;
    struct trace *trace = reader->names.trace;
    bool is_kind =
        cell_is_among(word, " r w ")
            ? !form->has_letters && (!form->is_typed || form->kind_leads || reader->may_take_kind)
            : word.length > 2 && !isdigit((unsigned char)word.text[0]) &&
                  cell_kind(word) != KIND_NONE;
    if (is_kind && form->kind_leads) {
        reader->leading = cell_kind(word);
        return true;
    }
    if (is_kind && TAKE(reader->may_take_kind)) {
        trace->references.items[trace->references.count - 1] |=
            cell_kind(word) == KIND_STORE ? REFERENCE_STORE : 0;
        return true;
    }
    struct cell cell = word;
    enum access_kind kind = TAKE(reader->leading);
    int last = word.text[word.length - 1] | ' ';
    if (word.length > 1 && form->kind_leads && kind == KIND_NONE) {
        kind = cell_kind((struct cell){word.text, 1});
        cell = kind != KIND_NONE ? (struct cell){word.text + 1, word.length - 1} : word;
    } else if (word.length > 1 && (last == 'r' || last == 'w')) {
        kind = last == 'w' ? KIND_STORE : KIND_LOAD;
        cell.length--;
    }
    struct named_page page = {0};
    if (!name_page(form, cell, &page))
        return refuse_word(reader, word);
    reader->may_take_kind =
        kind == KIND_NONE && (form->has_letters ? !form->is_typed : page.spelling <= SPELLING_HEX);
    return page_names_add(&reader->names, page, kind == KIND_STORE, reader->error);
}

/* 0 if the cell names none. */
static uint32_t process_of(struct reader *reader, struct cell cell)
{
    struct counts *known = &reader->names.processes;
    if (cell.length == 0 ||
        (reader->form.has_process_numbers && !cell_number(cell, 16, &(uint64_t){0})))
        return 0;
    const char *last = reader->process > 0 ? known->all.items[reader->process - 1]->name : "";
    if (strlen(last) == cell.length && memcmp(last, cell.text, cell.length) == 0)
        return reader->process;
    OWNED char *name = text_excerpt(cell.text, cell.length, EXCERPT_BYTES);
    if (counts_of(known, name) == 0 && known->all.count < PROCESSES_MAX)
        counts_add(known, name, known->all.count + 1);
    return reader->process = (uint32_t)counts_of(known, name);
}

static enum access_kind kind_answered(const struct form *form, enum column_role role,
                                      struct cell cell)
{
    enum answer answer = cell.length == 0 && form->empty_is_no ? ANSWER_NO : cell_answer(cell);
    if (answer == ANSWER_NONE)
        return cell_kind(cell);
    return (answer == ANSWER_YES) == (role == ROLE_IS_STORE) ? KIND_STORE : KIND_LOAD;
}

static bool read_row(struct reader *reader, const char **cursor)
{
    const struct form *form = &reader->form;
    const char *start = *cursor + strspn(*cursor, " \t");
    struct named_page page = {0};
    enum access_kind kind = KIND_LOAD;
    size_t width = 0;
    bool ok = true;
    struct cell cell;
    for (; ok && cell_take_from_row(cursor, form->delimiter, width, &cell); width++) {
        enum column_role role = width < form->width ? form->roles[width] : ROLE_IGNORED;
        if (width >= form->width)
            ok = cell.length == 0;
        else if (role == ROLE_ADDRESS)
            ok = name_page(form, cell, &page);
        else if (role == ROLE_KIND)
            kind = cell_kind(cell);
        else if (role == ROLE_DIGIT_KIND)
            kind = cell.length != 1 || cell.text[0] < '0' || cell.text[0] > '2' ? KIND_NONE
                   : cell.text[0] == '1'                                        ? KIND_STORE
                                                                                : KIND_LOAD;
        else if (role == ROLE_IS_STORE || role == ROLE_IS_LOAD)
            kind = kind_answered(form, role, cell);
        else if (role == ROLE_PROCESS)
            ok = (page.owner = process_of(reader, cell)) > 0;
    }
    if (ok && width == 0)
        return true;
    if (ok && width >= form->width && kind != KIND_NONE)
        return page_names_add(&reader->names, page, kind == KIND_STORE, reader->error);
    OWNED char *form_text = form_describe(form);
    OWNED char *reason = format_string(
        "is not like the other %.*s. Give it one value for each of these, or remove it",
        (int)strcspn(form_text, ";"), form_text);
    return refuse(reader, (struct cell){start, strcspn(start, "\n")}, reason);
}

static bool read_piece(struct reader *reader, const char *text)
{
    while (*text != '\0') {
        bool ok = true;
        if (reader->line >= reader->form.skipped && reader->form.width > 0)
            ok = read_row(reader, &text);
        for (struct cell word; ok && reader->line >= reader->form.skipped &&
                               reader->form.width == 0 && cell_take(&text, &word);)
            ok = read_word(reader, word);
        if (!ok)
            return false;
        text = line_after(text);
        reader->line += text[-1] == '\n';
    }
    return true;
}

/* `source` is NULL for a typed string, which is all in `piece`. */
static bool read_all(struct reader *reader, const char *name, struct trace_options options,
                     struct buffer *piece, struct trace_source *source)
{
    struct form *form = &reader->form;
    struct error *error = reader->error;
    bool has_banner = line_is_banner(buffer_text(piece));
    if (source != NULL && !form_find_table(buffer_text(piece), form, &options, error))
        return fail_within(error, "%s:%zu", name, form->header_line);
    if (form->width == 0)
        slide_clean(piece);
    if (!form_find_meaning(buffer_text(piece), form, options, error))
        return fail_within(error, "%s", name);
    while (piece->size > 0) {
        if (!read_piece(reader, piece->data))
            return fail_within(error, source != NULL ? "%s:%zu" : "%s", name, reader->line + 1);
        buffer_clear(piece);
        if (source != NULL && !trace_source_next(source, error))
            return fail_within(error, "%s", name);
        if (form->width == 0)
            slide_clean(piece);
    }
    if (reader->names.trace->count == 0)
        return fail(error, BLAME_INPUT, "%s is empty: it holds no references%s", name,
                    has_banner ? " (valgrind needs --trace-mem=yes)" : "");
    return trace_finish(reader->names.trace, error);
}

static bool read_trace(const char *name, struct trace_options options, struct buffer *piece,
                       struct trace_source *source, struct trace *trace, struct error *error)
{
    struct reader reader = {.form.is_typed = source == NULL, .names.trace = trace, .error = error};
    bool ok = read_all(&reader, name, options, piece, source);
    OWNED char *form = form_describe(&reader.form);
    const char *packing = source != NULL ? source->packing : NULL;
    if (source != NULL || reader.form.page_size > 0)
        text_set(&trace->reading, "%s%s%s", or_empty(packing), packing != NULL ? "; " : "", form);
    page_names_free(&reader.names);
    if (!ok)
        trace_free(trace);
    return ok;
}

bool trace_parse_refs(const char *text, struct trace_options options, struct trace *trace,
                      struct error *error)
{
    OWNED_BUFFER piece = {0};
    *trace = (struct trace){0};
    buffer_add_text(&piece, text);
    return read_trace("the reference string", options, &piece, NULL, trace, error);
}

static bool read_source(const char *name, int descriptor, const char *bytes, size_t size,
                        struct trace_options options, struct trace *trace, struct error *error)
{
    OWNED_TRACE_SOURCE source = {0};
    return trace_source_open(&source, descriptor, bytes, size, error)
               ? read_trace(name, options, &source.piece, &source, trace, error)
               : fail_within(error, "%s", name);
}

bool trace_parse(const char *name, const char *bytes, size_t size, struct trace_options options,
                 struct trace *trace, struct error *error)
{
    *trace = (struct trace){0};
    return read_source(name, -1, bytes, size, options, trace, error);
}

bool trace_read(const char *path, struct trace_options options, struct trace *trace,
                struct error *error)
{
    bool is_input = strcmp(path, "-") == 0;
    int descriptor = is_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    *trace = (struct trace){0};
    if (descriptor < 0)
        return fail_errno(error, BLAME_INPUT, "cannot read %s", path);
    struct stat status;
    bool ok =
        (fstat(descriptor, &status) != 0 || (size_t)status.st_size <= TRACE_BYTES_MAX ||
         fail(error, BLAME_INPUT, "%s is larger than the limit of %zu GiB", path,
              TRACE_BYTES_MAX >> 30)) &&
        read_source(is_input ? "standard input" : path, descriptor, NULL, 0, options, trace, error);
    close(descriptor);
    return ok;
}
