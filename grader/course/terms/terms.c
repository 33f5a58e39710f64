#include "course/terms/terms.h"

#include "base/text.h"
#include "explain/words.h"

#define WHOLE 10000 /* 100% */

/* Work at 23:59:30 is in time for 23:59. */
static time_t end_of(time_t limit)
{
    return limit % MINUTE == 0 ? limit + MINUTE - 1 : limit;
}

time_t terms_due(const struct terms *terms, const struct member *member)
{
    return member != NULL && member->due > terms->due ? member->due : terms->due;
}

int64_t terms_periods(const struct terms *terms, const struct member *member, time_t time)
{
    time_t due = terms_due(terms, member);
    time_t delay = time - end_of(due) - terms->grace;
    return due != 0 && delay > 0 ? (delay + terms->period - 1) / terms->period : 0;
}

bool terms_cut_off(const struct terms *terms, const struct member *member, time_t time)
{
    time_t cutoff =
        terms->cutoff_after > 0 ? terms_due(terms, member) + terms->cutoff_after : terms->cutoff;
    return cutoff != 0 && time > end_of(cutoff) && terms_periods(terms, member, time) > 0;
}

static int64_t share_lost(const struct terms *terms, const struct member *member, time_t time)
{
    int64_t share = terms->rate * terms_periods(terms, member, time);
    return share > WHOLE || terms_cut_off(terms, member, time) ? WHOLE : share;
}

points_t terms_penalty(const struct terms *terms, const struct member *member, time_t time,
                       points_t score)
{
    return (score * share_lost(terms, member, time) + WHOLE / 2) / WHOLE;
}

static bool is_time_unclear(const struct terms *terms, const struct student *student,
                            const struct attempt *attempt)
{
    const struct member *member = student->member;
    if (attempt->latest <= attempt->time)
        return false;
    bool may_choose_another = student->attempts.count > 1 &&
                              terms_periods(terms, member, attempt->time) == 0 &&
                              terms_periods(terms, member, attempt->latest) > 0;
    return may_choose_another ||
           share_lost(terms, member, attempt->time) != share_lost(terms, member, attempt->latest);
}

void terms_doubt_times(const struct terms *terms, struct handins *handins)
{
    ARRAY_FOR_EACH (student, &handins->students) {
        ARRAY_FOR_EACH (attempt, &student->attempts) {
            if (!is_time_unclear(terms, student, attempt))
                continue;
            OWNED char *cause =
                format_string("the work came at %s or at %s, and that decides how late it is",
                              instant_show(attempt->time).text, instant_show(attempt->latest).text);
            student_doubt(student,
                          attempt->time != 0 ? cause : "the time of an attempt cannot be read");
        }
    }
}

static const char *period_name(const struct terms *terms)
{
    return terms->period == DAY ? "day" : "hour";
}

static void add_lateness(const struct terms *terms, const struct member *member, time_t time,
                         const struct row *row, struct strings *remarks)
{
    int64_t periods = terms_periods(terms, member, time);
    OWNED char *delay =
        terms_cut_off(terms, member, time)
            ? copy_string("past the cut-off")
            : format_string("%s late", words_amount((uint64_t)periods, period_name(terms)).text);
    if (periods > 0)
        strings_add(
            remarks, "Handed in %s, due %s (%s): %s. The late penalty is " POINTS "%%, or %s.",
            instant_show(time).text, instant_show(terms_due(terms, member)).text, terms->zone,
            delay, IN_POINTS(share_lost(terms, member, time)), words_points(row->penalty).text);
}

void terms_settle(const struct terms *terms, const struct member *member, time_t time,
                  struct row *row, struct strings *remarks)
{
    strings_free(remarks);
    if (row->commit != NULL)
        strings_add(remarks, "This is commit %s, of %s.", row->commit, instant_show(time).text);
    if (!terms->are_set || !row->has_score)
        return;
    row->has_terms = true;
    row->raw_score = row->score;
    row->penalty = terms_penalty(terms, member, time, row->score);
    row->adjustment = member != NULL ? member->adjustment : 0;
    row->score = row->raw_score - row->penalty + row->adjustment;
    row->score = row->score > 0 ? row->score : 0;
    row->passed &= row->score >= row->max_score;
    if (time != 0 && terms_due(terms, member) != 0)
        row->late = terms_periods(terms, member, time) > 0;
    add_lateness(terms, member, time, row, remarks);
    if (terms_due(terms, member) > terms->due)
        strings_add(remarks, "Your deadline was extended to %s.",
                    instant_show(terms_due(terms, member)).text);
    if (row->adjustment != 0)
        strings_add(remarks, "Adjustment by the staff: %+.10g.", IN_POINTS(row->adjustment));
    if (or_empty(row->reason)[0] != '\0')
        strings_add(remarks, "Reason: %s", row->reason);
    if (row->penalty != 0 || row->adjustment != 0)
        strings_add(remarks,
                    "Final score: " POINTS " of " POINTS ", from a raw score of " POINTS ".",
                    IN_POINTS(row->score), IN_POINTS(row->max_score), IN_POINTS(row->raw_score));
}

char *terms_describe(const struct terms *terms, const struct roster *roster)
{
    OWNED_BUFFER text = {0};
    size_t extended = 0;
    ARRAY_FOR_EACH (member, &roster->members)
        extended += member->due > terms->due;
    if (terms->due == 0 && extended == 0)
        return NULL;
    buffer_format(&text, "Due: %s, time zone %s",
                  terms->due != 0 ? instant_show(terms->due).text : "as in the roster",
                  terms->zone);
    if (terms->grace > 0)
        buffer_format(&text, "; grace " POINTS " min", (double)terms->grace / MINUTE);
    buffer_format(&text, "; late penalty " POINTS "%%/%s", IN_POINTS(terms->rate),
                  period_name(terms));
    if (terms->cutoff != 0)
        buffer_format(&text, "; cut-off %s", instant_show(terms->cutoff).text);
    if (terms->cutoff_after != 0)
        buffer_format(&text, "; cut-off after " POINTS " h", (double)terms->cutoff_after / HOUR);
    buffer_format(&text, "; %s", words_amount(extended, "extension").text);
    return buffer_take(&text);
}

struct digest terms_hash(const struct terms *terms, const struct roster *roster)
{
    OWNED char *rules = terms_describe(terms, roster);
    if (!terms->are_set && !terms->takes_best)
        return (struct digest){0};
    return DIGEST({.text = or_empty(rules)}, {.number = (uint64_t)terms->due},
                  {.number = terms->takes_best}, {.text = roster->hash.hex});
}
