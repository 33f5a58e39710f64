/* One student of a roster, and the whole of it, as they are after reading. */
#pragma once

#include "course/people/roster_columns.h"
#include "course/terms/instant.h"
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
