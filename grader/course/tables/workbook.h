/* A spreadsheet that is saved as .xlsx. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "course/tables/sheet.h"

struct worksheet {
    char *name;
    bool is_hidden;
    sheet rows; /* a number is as it would be typed, and a date is its number of days */
};

struct workbook {
    ARRAY(struct worksheet) sheets;
    bool counts_from_1904; /* its dates do, as in old Excel for the Mac; others count from 1900 */
};

#define OWNED_WORKBOOK __attribute__((cleanup(workbook_free))) struct workbook

/* Each sheet keeps its first `rows_max` rows that are not empty. Failures are BLAME_INPUT. */
bool workbook_read(const struct buffer *bytes, size_t rows_max, struct workbook *workbook,
                   struct error *error);
void workbook_free(struct workbook *workbook);
