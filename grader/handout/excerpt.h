/* A Markdown page, cut to the parts that a rubric keeps. See docs/changing-tests.md. */
#pragma once

#include "suite/suite.h"

/* NULL if its marks are wrong. The caller frees the result. */
char *excerpt_make(const char *page, const struct suite *suite, struct error *error);
