/* How a report is to look. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* When Gradescope shows the hidden tests. The first is the default. */
extern const char *const report_reveal_names[];

/* All but `home` may be left zero. */
struct report_style {
    const char *home; /* the workspace's, where the page templates lie */
    bool colour;
    size_t width;        /* at which the text report breaks its lines */
    const char *program; /* how to call pagelab, if not as in the handout */
    uint32_t reveal;     /* an index into report_reveal_names */
};
