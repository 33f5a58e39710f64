/* A course's rules on deadlines, and what they and the roster do to a score. */
#pragma once

#include "course/download/handins.h"

struct terms {
    bool are_set; /* there is a roster or a deadline */
    time_t due;   /* or 0 */
    time_t grace;
    time_t cutoff, cutoff_after; /* an instant, or a time after each student's deadline; or 0 */
    int64_t rate;                /* in hundredths of a percent, for each period begun */
    time_t period;
    bool takes_best;
    const char *zone;
};

/* The student's own deadline, or 0. `member` may be NULL, here and below. */
time_t terms_due(const struct terms *terms, const struct member *member);

/* The periods begun since the deadline and the grace time. Work with no time is not late. */
int64_t terms_periods(const struct terms *terms, const struct member *member, time_t time);
bool terms_cut_off(const struct terms *terms, const struct member *member, time_t time);
points_t terms_penalty(const struct terms *terms, const struct member *member, time_t time,
                       points_t score);

/* Puts each student in doubt whose penalty depends on a time that is not known exactly. */
void terms_doubt_times(const struct terms *terms, struct handins *handins);

/* Turns the row's score into the final one, and words that for the student's report. */
void terms_settle(const struct terms *terms, const struct member *member, time_t time,
                  struct row *row, struct strings *remarks);

/* One line, or NULL if nothing has a deadline. The caller frees it. */
char *terms_describe(const struct terms *terms, const struct roster *roster);
struct digest terms_hash(const struct terms *terms, const struct roster *roster);
