/* Lines of plain text. What passes through here can neither steer a terminal nor start a line. */
#pragma once

#include "base/buffer.h"
#include "report/style.h"

#define PRINTER_LABEL_WIDTH 10

enum ink { INK_PLAIN, INK_BOLD, INK_FAINT, INK_RED, INK_GREEN, INK_YELLOW };

struct printer {
    struct buffer *output;
    const struct report_style *style;
    size_t margin; /* spaces at the start of each line */
    size_t column;
};

/* Continues the line. After a line end in the text, it goes on below where it began. */
void print(struct printer *printer, enum ink ink, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same, but breaks between words at the style's width, and then ends the line. */
void print_prose(struct printer *printer, enum ink ink, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A label, and beside it prose. */
void print_field(struct printer *printer, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Starts a line with a label, which may be "", in a column of its own. */
void print_label(struct printer *printer, const char *label);

/* Adds spaces up to a column, counted from the margin. */
void print_tab(struct printer *printer, size_t column);
void print_end(struct printer *printer);

size_t printed_width(const char *text);
