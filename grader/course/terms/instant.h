/*
 * Times as people and course systems write them. Every time_t is an instant, in seconds since 1970,
 * so a change of daylight saving time adds or hides no hour. 0 stands for "not known".
 */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* How to read 03/04/2026. */
enum date_order { DAY_FIRST, MONTH_FIRST };

/* The instants that a written time may mean. They differ in the hour that clocks show twice. */
struct span {
    time_t earliest, latest;
};

/* A time that is written somewhere, but cannot be read. */
#define SPAN_UNREADABLE ((struct span){0, (time_t)UINT32_MAX})

/*
 * Zeroed if the text is no date in that order. A date alone means the day's last minute. A time
 * with no offset is one of the course's time zone.
 */
struct span instant_read(const char *text, enum date_order order);

/* The same for a text that must mean one thing, whichever order its writer had in mind. */
struct span instant_read_plain(const char *text);

/* In the course's time zone, and with the offset where the clock's reading alone is unclear. */
struct instant_text {
    char text[32];
};
struct instant_text instant_show(time_t instant);

/* Such as 15m, "2 hours" or 3d. */
bool duration_read(const char *text, time_t *seconds);

/* `name` may be NULL, for the host's zone. The caller frees `*shown`. */
bool instant_set_zone(const char *name, char **shown, struct error *error);
