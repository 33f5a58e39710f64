/* The course's list of its students, with their extensions and adjustments. */
#pragma once

#include "course/instant.h"
#include "course/roster_columns.h"
#include "result/results.h"

struct member {
    char *cells[COLUMN_COUNT]; /* never NULL; the name is whole, also if it came in two columns */
    const char *id;            /* the cell that is shown */
    struct ids ids;
    time_t due;            /* or 0 */
    struct span submitted; /* or zeroed */
    points_t adjustment;
    uint32_t line;
};

struct roster {
    ARRAY(struct member) members;
    struct strings account; /* which columns were read or ignored, and which rows are nobody's */
    struct strings warnings;
    struct digest hash;
};

#define OWNED_ROSTER __attribute__((cleanup(roster_free))) struct roster

/* `due` is the class's deadline, or 0. It helps to read a date such as 11/05/2026. */
bool roster_read(const char *path, time_t due, struct roster *roster, struct error *error);
void roster_free(struct roster *roster);
