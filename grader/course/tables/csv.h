/* Tables that spreadsheets and course systems open, in UTF-8. */
#pragma once

#include "base/buffer.h"

/* Adds a cell that stays text, in quotes if it looks like a number, and then `end`. */
void csv_add_text(struct buffer *table, const char *text, const char *end);
void csv_add_id(struct buffer *table, const char *id,
                const char *end);             /* a plain number stays one */
void csv_mark_encoding(struct buffer *table); /* once it is whole */
