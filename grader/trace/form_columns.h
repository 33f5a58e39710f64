/* What the columns of a table hold in its first lines. */
#pragma once

#include "base/counts.h"
#include "trace/form.h"

struct column {
    size_t kinds, stores, answers, noes, empty, numbers, hex, letters, digits, rising, sizes;
    uint64_t most, last;
    struct counts values;
};

struct survey {
    struct column columns[FORM_COLUMNS_MAX];
    size_t lines, others; /* of the table's width, and of any other */
    size_t wider;
    bool has_header, starts_oddly;
};

static inline bool mostly(size_t count, size_t lines)
{
    return 2 * count >= lines;
}

/* Adds to the roles that a header row gave. Sets `width` to 0 if the lines are no table. */
bool form_assign_roles(const struct survey *survey, struct form *form, struct error *error);
