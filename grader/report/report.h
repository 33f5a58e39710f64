/* Results for people and for platforms. Each format is made from the results alone. */
#pragma once

#include "report/style.h"
#include "result/results.h"

/* In the order of report_format_names. */
enum report_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_JUNIT,
    FORMAT_GRADESCOPE,
    FORMAT_HTML,
    FORMAT_AUTOLAB,
    FORMAT_PRAIRIELEARN,
};

extern const char *const report_format_names[];

bool report_write(const struct results *results, enum report_format format,
                  const struct report_style *style, struct buffer *output, struct error *error);

/* The name under which --out saves it. */
const char *report_file_name(enum report_format format);

/* The columns to fill, or 0 if it is no terminal that can do more than print. */
size_t report_width(int descriptor);

/* Only a terminal gets colour, and not if NO_COLOR is set. */
bool report_wants_colour(int descriptor);

/* Shows on stderr that a test has been decided. It gives nothing of a hidden test away. */
void report_progress(const char *test, enum status status, size_t done, size_t total);

/* Shows any line in that place. A log gets it only if it `is_logged`. */
void report_progress_line(const char *line, bool is_logged);

/* Around the grading. The end erases the line that a terminal shows meanwhile. */
void report_progress_begin(void);
void report_progress_end(void);
