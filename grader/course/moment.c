#include "course/moment.h"

#include "base/files.h"
#include "base/text.h"
#include "course/pattern.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ZONES "/usr/share/zoneinfo/"
#define SERIAL_OF_1970 25569 /* spreadsheets count days from 1899-12-30 */

static int number_of(const char *digits)
{
    return (int)strtol(digits, NULL, 10);
}

/* From 1, or 0. English and German, by the first three letters. */
static int month_of(const char *word)
{
    static const char *const names[] = {"jan", "feb", "mar mär mrz", "apr", "may mai", "jun", "jul",
                                        "aug", "sep", "oct okt",     "nov", "dec dez"};
    OWNED char *start = format_string("%.3s", word);
    for (size_t i = 0; strlen(start) == 3 && i < COUNT_OF(names); i++)
        if (strcasestr(names[i], start) != NULL)
            return (int)i + 1;
    return 0;
}

static time_t read_date(char *text, enum date_order order)
{
    static struct pattern filler = {
        .expression =
            "^(t|at|um|of|uhr|(mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son)[a-z]*)$"};
    static struct pattern number = {.expression = "^[0-9]{1,4}(t|st|nd|rd|th)?$"};
    int parts[3] = {0};
    size_t count = 0;
    int month = 0;
    char *rest = NULL;
    for (char *word = strtok_r(text, " ,./-", &rest); word; word = strtok_r(NULL, " ,./-", &rest)) {
        if (pattern_match(&number, word, NULL) && count < COUNT_OF(parts))
            parts[count++] = number_of(word);
        else if (month == 0 && month_of(word) > 0)
            month = month_of(word);
        else if (!pattern_match(&filler, word, NULL))
            return 0;
    }
    if (count + (month > 0) != 3)
        return 0;
    bool is_iso = parts[0] > 31;
    int year = is_iso ? parts[0] : parts[count - 1];
    int day = is_iso ? parts[count - 1] : parts[month == 0 && order == MONTH_FIRST];
    month = month > 0 ? month : parts[is_iso || order == DAY_FIRST];
    year += year < 100 ? 2000 : 0;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    time_t moment = timegm(&date); /* it moves 31 April to May */
    return year >= 2000 && date.tm_mon == month - 1 && date.tm_mday == day ? moment : 0;
}

static time_t read_serial(const char *days, const char *decimals)
{
    OWNED char *fraction = format_string("0.%s", decimals);
    time_t minutes = lround(strtod(fraction, NULL) * DAY / MINUTE);
    return (time_t)(number_of(days) - SERIAL_OF_1970) * DAY +
           (minutes > 0 ? minutes * MINUTE : DAY - MINUTE);
}

time_t moment_read(const char *text, enum date_order order)
{
    static struct pattern serial = {.expression = "^([4-6][0-9]{4})([.,]([0-9]+))?$"};
    static struct pattern dotted = {.expression = "^[0-9]{1,2}\\. ?[0-9]{1,2}\\."};
    static struct pattern with_time = {
        .expression =
            "^(.*[ t,])([0-9]{1,2})[:h]([0-9]{2})(:([0-9]{2})[.0-9]*)? *(([ap])\\.?m\\.?|uhr)?"
            " *(z|utc|gmt)? *(([+-])([0-9]{2}):?([0-9]{2})?)?$"};
    enum {
        DATE = 1,
        HOURS,
        MINUTES,
        SECONDS = 5,
        HALF = 7,
        UTC,
        OFFSET,
        SIGN,
        OFFSET_HOURS,
        OFFSET_MINUTES
    };
    OWNED_STRINGS parts = {0};
    if (pattern_match(&serial, text, &parts))
        return read_serial(parts.items[1], parts.items[3]);
    bool has_time = pattern_match(&with_time, text, &parts);
    OWNED char *date = copy_string(has_time ? parts.items[DATE] : text);
    time_t day = read_date(date, pattern_match(&dotted, text, NULL) ? DAY_FIRST : order);
    if (day == 0 || !has_time)
        return day > 0 ? day + DAY - MINUTE : 0;

    char **part = parts.items;
    time_t hours = number_of(part[HOURS]);
    time_t minutes = number_of(part[MINUTES]);
    time_t seconds = number_of(part[SECONDS]);
    if (part[HALF][0] != '\0' && hours <= 12)
        hours = hours % 12 + (tolower(part[HALF][0]) == 'p' ? 12 : 0);
    if (hours * HOUR + minutes * MINUTE + seconds > DAY || minutes > 59 || seconds > 59)
        return 0;
    time_t moment = day + hours * HOUR + minutes * MINUTE + seconds;
    time_t offset = (time_t)number_of(part[OFFSET_HOURS]) * HOUR +
                    (time_t)number_of(part[OFFSET_MINUTES]) * MINUTE;
    if (part[UTC][0] == '\0' && part[OFFSET][0] == '\0')
        return moment;
    return moment_of_instant(moment + (part[SIGN][0] == '-' ? offset : -offset));
}

time_t moment_of_instant(time_t seconds_since_1970)
{
    struct tm local = {0};
    return localtime_r(&seconds_since_1970, &local) != NULL ? timegm(&local) : 0;
}

struct moment_text moment_show(time_t moment)
{
    struct moment_text shown = {""};
    struct tm parts = {0};
    if (moment != 0 && gmtime_r(&moment, &parts) != NULL)
        strftime(shown.text, sizeof shown.text, "%F %R", &parts);
    return shown;
}

bool duration_read(const char *text, time_t *seconds)
{
    static struct pattern duration = {
        .expression = "^([0-9]{1,6}) *(s|sec|seconds?|m|mins?|minutes?|h|hours?|d|days?)$|^0$"};
    OWNED_STRINGS parts = {0};
    if (!pattern_match(&duration, text, &parts))
        return false;
    int unit = tolower(parts.items[2][0]);
    *seconds = (time_t)number_of(parts.items[1]) * (unit == 'd'   ? DAY
                                                    : unit == 'h' ? HOUR
                                                    : unit == 'm' ? MINUTE
                                                                  : 1);
    return true;
}

bool moment_set_zone(const char *name, char **shown, struct error *error)
{
    if (name != NULL) {
        OWNED char *file = format_string(ZONES "%s", name);
        /* The C library takes a name that it does not know for UTC, without a word. */
        if (strcmp(name, "UTC") != 0 && !file_exists(file))
            return fail(error, BLAME_INPUT,
                        "there is no time zone \"%s\" in " ZONES " (the package tzdata); name one "
                        "such as Europe/Berlin",
                        name);
        setenv("TZ", name, 1);
    }
    tzset();
    OWNED char *link = realpath("/etc/localtime", NULL);
    name = getenv("TZ");
    if (name == NULL && link != NULL && text_starts_with(link, ZONES))
        name = link + strlen(ZONES);
    text_set(shown, "%s", name != NULL && name[0] != '\0' ? name : tzname[0]);
    return true;
}
