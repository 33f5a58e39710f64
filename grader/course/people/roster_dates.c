#include "course/people/roster_dates.h"

#include "base/pattern.h"

#include <stdlib.h>

#define EXTENSION_MAX ((time_t)120 * DAY)

/*
 * The extension is the last of the remarks, and in every language the only one with a year: "Draft
 * - Extension granted until: Thursday, 5 November 2026, 11:59 PM".
 */
const char *roster_extension_in(const char *status)
{
    static struct pattern year = {.expression = "(^|[^0-9])20[0-9]{2}($|[^0-9])"};
    if (!pattern_match(&year, status, NULL))
        return "";
    const char *date = status;
    for (const char *colon = strstr(date, ": "); colon != NULL; colon = strstr(date, ": "))
        date = colon + 2;
    return date + strspn(date, " ");
}

/* A column has one order: the only one in which all are dates, or all lie near the deadline. */
static bool choose_order(const struct roster *roster, enum column column, time_t due,
                         enum date_order *order, const struct member **unclear)
{
    size_t invalid[2] = {0};
    size_t far[2] = {0};
    time_t distance[2] = {0};
    ARRAY_FOR_EACH (member, &roster->members) {
        const char *text = member->cells[column];
        time_t times[2] = {instant_read(text, DAY_FIRST).latest,
                           instant_read(text, MONTH_FIRST).latest};
        for (size_t i = 0; i < 2 && times[0] != times[1]; i++) {
            *unclear = member;
            invalid[i] += times[i] == 0;
            far[i] += labs(times[i] - due) > EXTENSION_MAX ||
                      (column != COLUMN_SUBMITTED && times[i] < due - DAY);
            distance[i] += labs(times[i] - due);
        }
    }
    bool is_second = invalid[0] != invalid[1] ? invalid[1] < invalid[0]
                     : far[0] != far[1]       ? far[1] < far[0]
                                              : distance[1] < distance[0];
    *order = is_second ? MONTH_FIRST : DAY_FIRST;
    if (invalid[*order] == 0 && invalid[!*order] > 0)
        *unclear = NULL;
    return *unclear == NULL || (due != 0 && invalid[*order] + far[*order] == 0);
}

static bool read_column(const char *path, struct roster *roster, enum column column, time_t due,
                        struct error *error)
{
    enum date_order order;
    const struct member *unclear = NULL;
    if (!choose_order(roster, column, due, &order, &unclear))
        return fail(error, BLAME_INPUT,
                    "%s:%u: it is unclear whether \"%s\" starts with the day or the month; write "
                    "dates as 2026-11-05",
                    path, unclear->line, unclear->cells[column]);
    if (unclear != NULL)
        strings_add(
            &roster->warnings,
            "%s:%u: \"%s\" is read as %s, which is nearer the deadline; other dates likewise", path,
            unclear->line, unclear->cells[column],
            instant_show(instant_read(unclear->cells[column], order).latest).text);
    ARRAY_FOR_EACH (member, &roster->members) {
        const char *text = member->cells[column];
        struct span time = instant_read(text, order);
        if (text[0] != '\0' && time.latest == 0)
            return fail(error, BLAME_INPUT,
                        "%s:%u: \"%s\" is no date; write it as 2026-11-05 23:59", path,
                        member->line, text);
        if (column == COLUMN_SUBMITTED)
            member->submitted = time;
        else if (time.latest > member->due)
            member->due = time.latest;
    }
    return true;
}

bool roster_read_dates(const char *path, time_t due, struct roster *roster, struct error *error)
{
    for (enum column column = COLUMN_DUE; column <= COLUMN_SUBMITTED; column++)
        if (!read_column(path, roster, column, due, error))
            return false;
    ARRAY_FOR_EACH (member, &roster->members)
        if (member->due != 0 && member->due < due)
            strings_add(&roster->warnings,
                        "%s:%u: Due lies before the class's deadline, which counts instead", path,
                        member->line);
    return true;
}
