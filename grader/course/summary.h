/* What is said of a class as a whole, from a manifest whose rows all have a status. */
#pragma once

#include "course/store/manifest.h"

/* Writes the tables and the class page, and withdraws the reports of students with no score. */
bool summary_write(const char *folder, const char *home, const struct manifest *manifest,
                   struct error *error);
void summary_add_grades(const struct manifest *manifest, struct buffer *table);

/* Appends a few lines for the terminal, and returns the exit status. */
enum blame summary_describe(const char *folder, const struct manifest *manifest,
                            struct buffer *text);
