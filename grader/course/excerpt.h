/* A Markdown page, cut to the parts that a rubric keeps. docs/changing-tests.md describes the marks. */
#pragma once

#include "suite/rubric.h"

/* NULL if its marks are wrong. The caller frees the result. */
char *excerpt_make(const char *page, const struct rubric *rubric, struct error *error);
