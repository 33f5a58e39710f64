/* A table as a spreadsheet or a person saves it as text. */
#pragma once

#include "base/memory.h"

#include <stdint.h>

struct sheet_row {
    uint32_t line;
    struct strings cells; /* trimmed, and without the empty ones at the end */
};

typedef ARRAY(struct sheet_row) sheet;
#define OWNED_SHEET __attribute__((cleanup(sheet_free))) sheet

/* The first `most` rows that are not empty. `text` has passed through text_decode. */
sheet sheet_split(const char *text, char separator, size_t most);
void sheet_free(sheet *rows);

/* A cell's text, trimmed, cleaned and on one line. The caller frees it. */
char *sheet_tidy(const char *cell);
