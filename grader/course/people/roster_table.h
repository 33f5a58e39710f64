/* The table in a roster's file, whether that is text or a workbook. */
#pragma once

#include "base/error.h"
#include "course/people/roster_columns.h"

#define ROSTER_BYTES_MAX ((size_t)16 << 20)
#define ROSTER_ROWS_MAX 20000

struct roster_table {
    sheet rows;
    struct roster_header header;
};

/* Sheets that are left unread are named in `warnings`. The caller frees the rows either way. */
bool roster_table_read(const char *path, struct roster_table *table, struct strings *warnings,
                       struct error *error);

/* "" if the row has no such cell. */
const char *roster_table_cell(const struct roster_table *table, size_t row, enum column column);
