/* The deadlines and the times of uploads in a roster. */
#pragma once

#include "course/people/member.h"

/* The date of the extension that a Status cell of Moodle's worksheet grants, or "". */
const char *roster_extension_in(const char *status);

/* Sets each member's `due` and `submitted` from their cells. `due` is as for roster_read. */
bool roster_read_dates(const char *path, time_t due, struct roster *roster, struct error *error);
