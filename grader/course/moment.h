/*
 * A moment is what the clocks of the course's time zone show, counted as if that were UTC. Course
 * systems name files so, and a day late is then a day of the calendar, also when the clocks change.
 */
#pragma once

#include "base/error.h"

#include <time.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* How to read 03/04/2026. */
enum date_order { DAY_FIRST, MONTH_FIRST };

/* 0 if it is no date in that order. With no time it is the day's last minute. */
time_t moment_read(const char *text, enum date_order order);

time_t moment_of_instant(time_t seconds_since_1970);

struct moment_text {
    char text[32];
};
struct moment_text moment_show(time_t moment);

/* Such as 15m, "2 hours" or 3d. */
bool duration_read(const char *text, time_t *seconds);

/* `name` may be NULL, for the host's zone. The caller frees `*shown`. */
bool moment_set_zone(const char *name, char **shown, struct error *error);
