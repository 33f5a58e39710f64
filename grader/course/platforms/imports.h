/* The files with which course systems take a class's grades. */
#pragma once

#include "course/store/manifest.h"

/*
 * Fills `table` with what the course system may be told, which can be nothing. `account` gets a
 * line for each reason that left students out, and for whatever else the staff must know.
 */
void import_make(const struct manifest *manifest, const struct platform *target,
                 struct buffer *table, struct buffer *account);

/* Appends a line on those who are in no import file, and one on scores above the maximum. */
void imports_describe(const struct manifest *manifest, struct buffer *account);
