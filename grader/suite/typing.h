/* Undoes what word processors, web pages, input methods and code pages do to a line of text. */
#pragma once

#include <stdbool.h>

/* A copy with plain spaces, without invisible marks, and with Windows-1252's own characters. */
char *typing_tidy(const char *text);

/* A copy of tidy text with ASCII for dashes, quotes, arrows and full-width forms. Not for prose. */
char *typing_to_ascii(const char *text);

/* Whether tidy text that was read as Windows-1252 looks like it, and not like another code page. */
bool typing_looks_western(const char *text);
