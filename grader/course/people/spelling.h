/* Ids and names, reduced to what all their spellings share. The caller frees each result. */
#pragma once

#include "base/memory.h"

/* In lower case, and a number without the zeros that a spreadsheet drops or adds. */
char *spelling_of_id(const char *id);

/* The runs of letters and digits, in lower case and without accents. */
struct strings spelling_words(const char *name);

/* Joins the words, starting with the `first` and going round. */
char *spelling_joined(const struct strings *words, size_t first, const char *glue);
