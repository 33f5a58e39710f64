#include "course/terms/instant.h"

#include "base/files.h"
#include "base/pattern.h"
#include "base/text.h"
#include "course/people/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ZONES "/usr/share/zoneinfo/"
#define SERIAL_OF_1970 25569    /* spreadsheets count days from 1899-12-30 */
#define DECIMALS_FOR_SECONDS 5U /* a day's fraction with fewer can only tell the minute */

/* English, German, French, Spanish, Portuguese, Italian and Dutch, without accents. */
static const char *const month_names[] = {
    " january januar janner janvier enero janeiro gennaio januari",
    " february februar fevrier febrero fevereiro febbraio februari",
    " march marz maerz mrz mars marzo marco maart mrt",
    " april avril abril aprile",
    " may mai mayo maio maggio mei",
    " june juni juin junio junho giugno",
    " july juli juillet julio julho luglio",
    " august aout agosto augustus",
    " september septembre septiembre setembro settembre",
    " october oktober octobre octubre outubro ottobre",
    " november novembre noviembre novembro",
    " december dezember decembre diciembre dezembro dicembre"};
static const char weekday_names[] =
    " monday tuesday tues wednesday thursday thurs friday saturday sunday"
    " montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag"
    " lundi mardi mercredi jeudi vendredi samedi dimanche"
    " lunes martes miercoles jueves viernes sabado domingo"
    " segunda terca quarta quinta sexta feira"
    " lunedi martedi mercoledi giovedi venerdi sabato domenica"
    " maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";

static int number_of(const char *digits)
{
    return (int)strtol(digits, NULL, 10);
}

static bool starts_a_name(const char *word, const char *names)
{
    OWNED char *start = format_string(" %s", word);
    return strstr(names, start) != NULL;
}

/* From 1; or 0 if the word starts the name of no month, or of two. */
static int month_of(const char *word)
{
    int month = 0;
    for (size_t i = 0; strlen(word) >= 3 && i < COUNT_OF(month_names); i++) {
        if (starts_a_name(word, month_names[i]) && month > 0)
            return 0;
        if (starts_a_name(word, month_names[i]))
            month = (int)i + 1;
    }
    return month;
}

/* The day's start as a clock reading, which is counted as if the clock showed UTC; or 0. */
static time_t read_date(const char *text, enum date_order order)
{
    static struct pattern filler = {.expression = "^(t|at|of|um|a|le|de|del|las?|as|alle|ore|om)$"};
    static struct pattern number = {.expression = "^[0-9]{1,4}(t|st|nd|rd|th|er|o)?$"};
    OWNED_STRINGS words = spelling_words(text);
    int parts[3] = {0};
    size_t count = 0;
    int month = 0;
    bool may_be_weekday = true; /* "mar" is March, or Tuesday if another month follows */
    ARRAY_FOR_EACH (word, &words) {
        bool is_weekday = strlen(*word) >= 2 && starts_a_name(*word, weekday_names);
        if (pattern_match(&number, *word, NULL) && count < COUNT_OF(parts)) {
            parts[count++] = number_of(*word);
        } else if (month_of(*word) > 0 && may_be_weekday) {
            month = month_of(*word);
            may_be_weekday = is_weekday;
        } else if (!is_weekday && !pattern_match(&filler, *word, NULL)) {
            return 0;
        }
    }
    if (count + (month > 0) != 3)
        return 0;
    bool is_iso = parts[0] > 31;
    int year = is_iso ? parts[0] : parts[count - 1];
    int day = is_iso ? parts[count - 1] : parts[month == 0 && order == MONTH_FIRST];
    month = month > 0 ? month : parts[is_iso || order == DAY_FIRST];
    year += year < 100 ? 2000 : 0;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    time_t reading = timegm(&date); /* it moves 31 April to May */
    return year >= 2000 && date.tm_mon == month - 1 && date.tm_mday == day ? reading : 0;
}

static time_t offset_at(time_t instant)
{
    struct tm local = {0};
    return localtime_r(&instant, &local) != NULL ? local.tm_gmtoff : 0;
}

/* When the course's clocks show `reading`. One that they jump over may be meant in either way. */
static struct span span_of_reading(time_t reading)
{
    time_t before = reading - offset_at(reading - DAY);
    time_t after = reading - offset_at(reading + DAY);
    bool fits_before = before + offset_at(before) == reading;
    bool fits_after = after + offset_at(after) == reading;
    if (fits_before != fits_after)
        before = after = fits_before ? before : after;
    return before < after ? (struct span){before, after} : (struct span){after, before};
}

static struct span read_serial(const char *days, const char *decimals)
{
    OWNED char *fraction = format_string("0.%s", decimals);
    time_t unit = strlen(decimals) < DECIMALS_FOR_SECONDS ? MINUTE : 1;
    time_t seconds = lround(strtod(fraction, NULL) * DAY / (double)unit) * unit;
    return span_of_reading((time_t)(number_of(days) - SERIAL_OF_1970) * DAY +
                           (seconds > 0 ? seconds : DAY - MINUTE));
}

struct span instant_read(const char *text, enum date_order order)
{
    static struct pattern serial = {.expression = "^([4-6][0-9]{4})([.,]([0-9]+))?$"};
    static struct pattern dotted = {.expression = "^[0-9]{1,2}\\. ?[0-9]{1,2}\\."};
    static struct pattern with_time = {
        .expression = "^(.*[ t,])([0-9]{1,2})(:| ?h ?)([0-9]{2})(:([0-9]{2})[.0-9]*)? *"
                      "(([ap])\\.? ?m\\.?|uhr|uur|h)? *(z|utc|gmt)? *"
                      "(([+-])([0-9]{2}):?([0-9]{2})?)?$"};
    enum {
        DATE = 1,
        HOURS,
        MINUTES = 4,
        SECONDS = 6,
        HALF = 8,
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
    time_t day = read_date(has_time ? parts.items[DATE] : text,
                           pattern_match(&dotted, text, NULL) ? DAY_FIRST : order);
    if (day == 0)
        return (struct span){0};
    if (!has_time)
        return span_of_reading(day + DAY - MINUTE);

    char **part = parts.items;
    time_t hours = number_of(part[HOURS]);
    time_t minutes = number_of(part[MINUTES]);
    time_t seconds = number_of(part[SECONDS]);
    if (part[HALF][0] != '\0' && hours <= 12)
        hours = hours % 12 + (tolower(part[HALF][0]) == 'p' ? 12 : 0);
    if (hours * HOUR + minutes * MINUTE + seconds > DAY || minutes > 59 || seconds > 59)
        return (struct span){0};
    time_t reading = day + hours * HOUR + minutes * MINUTE + seconds;
    if (part[UTC][0] == '\0' && part[OFFSET][0] == '\0')
        return span_of_reading(reading);
    time_t offset = (time_t)number_of(part[OFFSET_HOURS]) * HOUR +
                    (time_t)number_of(part[OFFSET_MINUTES]) * MINUTE;
    time_t instant = reading + (part[SIGN][0] == '-' ? offset : -offset);
    return (struct span){instant, instant};
}

struct span instant_read_plain(const char *text)
{
    struct span one = instant_read(text, DAY_FIRST);
    struct span other = instant_read(text, MONTH_FIRST);
    if (one.latest == 0)
        return other;
    return other.latest == 0 || other.latest == one.latest ? one : (struct span){0};
}

struct instant_text instant_show(time_t instant)
{
    struct instant_text shown = {""};
    struct tm parts = {0};
    if (instant == 0 || localtime_r(&instant, &parts) == NULL)
        return shown;
    struct span readings = span_of_reading(instant + parts.tm_gmtoff);
    strftime(shown.text, sizeof shown.text,
             readings.earliest == readings.latest ? "%F %R" : "%F %R %z", &parts);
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

bool instant_set_zone(const char *name, char **shown, struct error *error)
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
