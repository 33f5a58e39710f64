/* What a C file says and defines, read without a compiler: no macro is expanded. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>

/* The lists are sorted. They hold only names that other files can link to, and policies' names. */
struct outline {
    char *tokens;            /* equal in two files that differ only in layout and comments */
    struct strings defined;  /* outside any #if */
    struct strings possible; /* defined, inside an #if or not */
    struct strings declared;
    struct strings included; /* the last part of each path */
};

struct outline outline_read(const char *text);
void outline_free(struct outline *outline);

bool outline_lists(const struct strings *list, const char *name);
bool outline_includes(const struct outline *outline, const char *last_part); /* in any case */

/* Whether the two would define something twice. */
bool outlines_clash(const struct outline *one, const struct outline *other);

/* Whether it has a main, or uses a C library, which a kernel lacks. */
bool outline_is_program(const struct outline *outline);
