#include "report/printer.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

static size_t width_of(const char *text, size_t size)
{
    size_t width = 0;
    for (size_t i = 0; i < size; i++)
        width += ((unsigned char)text[i] & 0xC0) != 0x80;
    return width;
}

size_t printed_width(const char *text)
{
    return width_of(text, strlen(text));
}

void print_tab(struct printer *printer, size_t column)
{
    if (printer->column < printer->margin + column) {
        buffer_format(printer->output, "%*s", (int)(printer->margin + column - printer->column),
                      "");
        printer->column = printer->margin + column;
    }
}

void print_end(struct printer *printer)
{
    struct buffer *output = printer->output;
    while (output->size > 0 && output->data[output->size - 1] == ' ')
        output->data[--output->size] = '\0';
    buffer_add_text(output, "\n");
    printer->column = 0;
}

/* As much of the line as fits in `room`, but at least one word. */
static size_t fit(const char *text, size_t room)
{
    size_t line = strcspn(text, "\n");
    size_t length = 0;
    while (length < line) {
        size_t next = length + strspn(text + length, " ");
        next += strcspn(text + next, " \n");
        if (length > 0 && width_of(text, next) > room)
            break;
        length = next;
    }
    return length;
}

static void add_piece(struct printer *printer, enum ink ink, const char *text, size_t size)
{
    static const char *const codes[] = {"", "1", "2", "1;31", "32", "1;33"};
    if (printer->style->colour && ink != INK_PLAIN)
        buffer_format(printer->output, "\033[%sm%.*s\033[0m", codes[ink], (int)size, text);
    else
        buffer_add(printer->output, text, size);
    printer->column += width_of(text, size);
}

static void add_text(struct printer *printer, enum ink ink, size_t width, char *text)
{
    OWNED char *raw = text;
    OWNED char *clean = text_clean(raw, strlen(raw));
    print_tab(printer, 0);
    size_t start = printer->column - printer->margin;
    size_t room = width > printer->column ? width - printer->column : SIZE_MAX;
    for (const char *rest = clean;;) {
        size_t length = fit(rest, room);
        add_piece(printer, ink, rest, length);
        if (rest[length] == '\0')
            return;
        rest += length + 1;
        print_end(printer);
        print_tab(printer, start);
    }
}

void print(struct printer *printer, enum ink ink, const char *format, ...)
{
    add_text(printer, ink, 0, FORMATTED(format));
}

void print_prose(struct printer *printer, enum ink ink, const char *format, ...)
{
    add_text(printer, ink, printer->style->width, FORMATTED(format));
    print_end(printer);
}

void print_label(struct printer *printer, const char *label)
{
    if (label[0] != '\0')
        print(printer, INK_FAINT, "%s", label);
    print_tab(printer, PRINTER_LABEL_WIDTH);
}

void print_field(struct printer *printer, const char *label, const char *format, ...)
{
    OWNED char *text = FORMATTED(format);
    print_label(printer, label);
    print_prose(printer, INK_PLAIN, "%s", text);
}
