/* The frames of a run beside those of the expected run, around the first step that differs. */
#pragma once

#include "result/results.h"

enum { FRAME_COLUMNS_MAX = 8, ROWS_BEFORE_MAX = 8, ROWS_AFTER_MAX = 3, SIDES = 2 };

/* Each is at most what the enum above allows. */
struct frame_window {
    uint64_t before, after; /* references */
    size_t columns;         /* with more frames than this, those that change are shown */
};

/* Page A3 of process 2 is "A3@2". */
struct frame_table {
    size_t column_count, row_count;
    uint32_t columns[FRAME_COLUMNS_MAX]; /* the frames' numbers */
    bool has_processes;                  /* some page is named with an @ */
    struct frame_row {
        uint64_t reference;
        char page[PAGE_NAME_SIZE];
        bool is_store, is_first; /* to differ */
        struct frame_side {
            bool faults;
            char victim[PAGE_NAME_SIZE];
            struct frame_cell {
                char page[PAGE_NAME_SIZE]; /* the last that faulted into the frame */
                bool is_new, differs;
            } cells[FRAME_COLUMNS_MAX];
        } sides[SIDES]; /* the submission's, then the expected */
    } rows[ROWS_BEFORE_MAX + 1 + ROWS_AFTER_MAX];
};

/* It has no rows if the difference lists no references. */
struct frame_table frame_table(const struct difference *difference, struct frame_window window);
