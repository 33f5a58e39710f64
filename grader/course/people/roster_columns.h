/* Finds a roster's header, under the names that people and course systems give its columns. */
#pragma once

#include "course/tables/sheet.h"
#include "result/ids.h"

/* The columns of ids come first, the one that is shown before the others. */
enum column {
    COLUMN_ID,
    COLUMN_ORG_ID,
    COLUMN_LOGIN,
    COLUMN_USER_ID,
    COLUMN_NUMBER,
    COLUMN_SIS_NUMBER,
    COLUMN_SIS_LOGIN,
    COLUMN_GIT,
    COLUMN_EMAIL,
    COLUMN_NAME,
    COLUMN_FIRST_NAME,
    COLUMN_LAST_NAME,
    COLUMN_TEAM,
    COLUMN_GROUP,
    COLUMN_DUE,
    COLUMN_EXTENSION,
    COLUMN_STATUS, /* of Moodle's grading worksheet; only the extension in it is read */
    COLUMN_SUBMITTED,
    COLUMN_ADJUST,
    COLUMN_REASON,
    COLUMN_COUNT,
};

struct roster_header {
    size_t row;                  /* of the sheet */
    size_t known;                /* how many of its titles are; 0 if there is no header */
    size_t places[COLUMN_COUNT]; /* from 1; 0 if there is no such column */
};

/* The row near the top that names a column of ids, and the most other columns. */
struct roster_header roster_find_header(const sheet *rows);

/* The separator with which a table that is saved as text has the best header. */
char roster_find_separator(const char *text);

/* What a column of ids holds by its title: ID_BARE_WORD if the title does not say. */
enum id_kind column_id_kind(enum column column);

/* What any other column holds, for messages. */
const char *column_meaning(enum column column);
