/* The sentences that every format shares. The caller frees each one that is not const. */
#pragma once

#include "explain/causes.h"

/* "1 test", "2.5 points". */
struct amount {
    char text[48];
};
struct amount words_amount(uint64_t count, const char *noun);
struct amount words_points(points_t points);

/* What the test's rule demands, or "" if the message says just that. */
const char *words_rule_meaning(const struct test_verdict *test);

/* The test's message, but a build error only in the first test that it failed. */
const char *words_message(const struct test_verdict *test);

/* The same without its closing "See LOCATION.", for a report that shows the location itself. */
char *words_finding(const struct test_verdict *test);

/* The test's replay command as it can be pasted, or "". With no `program`, as in the handout. */
char *words_replay(const struct test_verdict *test, const char *program);

/* The names of a list of tests: "a, b, c and 9 more". */
char *words_names(const test_pointers *tests, size_t most);

/* One line that names a cause, such as "student/aging.c does not build". */
char *words_cause(const struct cause *cause);

/* What the test's run with the reference's version of the rest has shown, or "". */
char *words_blame(const struct test_verdict *test);

/* The note's "FILE:LINE", "FILE" or "". */
char *words_note_place(const struct note *note);

/* Whether a cause shows the note's message already. */
bool words_note_is_shown(const struct note *note, const cause_list *causes);

/* What the score leaves out: tests that could not be judged, and hidden ones. */
struct strings words_score_notes(const struct results *results);

/* How the student's own policy did, or "". */
char *words_ranking(const struct results *results);
