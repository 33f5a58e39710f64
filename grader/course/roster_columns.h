/* Finds a roster's header, under the names that people and course systems give its columns. */
#pragma once

#include "course/sheet.h"

#include <stdbool.h>

/* The kinds of id come first, the one that is shown before the others. */
enum column {
    COLUMN_ID,
    COLUMN_LOGIN,
    COLUMN_NUMBER,
    COLUMN_OTHER_LOGIN,
    COLUMN_EMAIL,
    COLUMN_NAME,
    COLUMN_FIRST_NAME,
    COLUMN_LAST_NAME,
    COLUMN_TEAM,
    COLUMN_GROUP,
    COLUMN_DUE,
    COLUMN_SUBMITTED,
    COLUMN_ADJUST,
    COLUMN_REASON,
    COLUMN_COUNT,
};

struct roster_header {
    char separator;
    size_t row;                  /* of the sheet */
    size_t places[COLUMN_COUNT]; /* from 1; 0 if there is no such column */
};

/* False if no row near the top names a column of ids. */
bool roster_find_header(const char *text, struct roster_header *header);
