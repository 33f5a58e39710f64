/* One function per format, each in a file of its own. Private to report/. */
#pragma once

#include "report/style.h"
#include "result/results.h"

void terminal_write(const struct results *results, const struct report_style *style,
                    struct buffer *output);
void gradescope_write(const struct results *results, const struct report_style *style,
                      struct buffer *output);
void autolab_write(const struct results *results, struct buffer *output);
void prairielearn_write(const struct results *results, struct buffer *output);
bool junit_write(const struct results *results, const struct report_style *style,
                 struct buffer *output, struct error *error);
bool html_write(const struct results *results, const struct report_style *style,
                struct buffer *output, struct error *error);
