/* The results of one grading. docs/results.md describes each field. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "result/ids.h"
#include "result/outcome.h"

/* Points are kept in hundredths, so that they add up exactly. */
typedef int64_t points_t;
#define POINTS "%.10g"
#define IN_POINTS(hundredths) ((double)(hundredths) / 100)

enum status { STATUS_OPEN, STATUS_PASS, STATUS_FAIL, STATUS_SKIP, STATUS_ERROR };
enum audience { AUDIENCE_STAFF, AUDIENCE_STUDENT };
enum row_status {
    ROW_OPEN,
    ROW_GRADED,
    ROW_REFUSED,
    ROW_REVIEW,
    ROW_ERROR,
    ROW_MISSING,
    ROW_STATUS_COUNT
};

/* Each in the order of its enum, or for false and true, and then NULL. */
extern const char *const status_names[], *const audience_names[], *const row_status_names[],
                                                                      *const suite_names[];

/* Where a run parts from the reference's. */
struct difference {
    uint32_t frames;
    struct strings references;
    fault_list faults, expected_faults;
    uint64_t index;     /* of the first fault that differs, from 0 */
    uint64_t reference; /* at which that shows, from 1 */
};

struct ranking {
    int32_t percent; /* only for the whole */
    uint64_t faults, baseline_faults, opt_faults;
};

struct test_verdict {
    char *name, *part, *about;
    struct digest hash;
    bool is_hidden;
    bool has_difference, has_ranking, was_run; /* whether those, and the facts, are there */
    bool fails_alone; /* it fails with the reference's version of all that it is not about */
    bool is_charged;  /* it fails for an excuse that no other test has paid for */
    bool is_checked;  /* the run that failed was one of the checked build */
    points_t score, max_score;
    enum status status;
    enum rule rule;
    char *message;

    /* Each is zero unless it applies. */
    enum symptom symptom;
    char *cause, *blamed, *location, *unwritten, *schedule, *console, *replay;
    char *scenario;        /* in a generated test, the file of the one that failed */
    char *script;          /* the one that rejected the run */
    char *agreeing_script; /* one that rejected it too, where the finding is the judge's */
    uint32_t line, draw;
    struct strings backtrace;
    timeline_list timeline;
    excuse_list excuses;
    finding_list findings;
    struct difference difference;
    struct ranking ranking;
    uint64_t ticks, facts[FACT_COUNT];
    double seconds;
};

struct part_result {
    char *name, *title;
    points_t score, max_score;
};

struct note {
    enum note_kind kind;
    char *message, *file; /* the file is "" and the line 0 where they are not known */
    uint32_t line;
    bool is_hidden; /* only hidden tests showed it */
};

/* One student of a class. */
struct row {
    char *key; /* names the student's folders */
    char *name, *id, *platform;
    enum row_status status;
    bool late;
    bool has_score; /* and so reports: always if it is settled, and maybe for review */
    bool passed;
    bool has_terms;   /* the score is raw_score - penalty + adjustment, and at least 0 */
    bool is_enrolled; /* `name` and `id` are the roster's */
    bool is_untimed;  /* it has a deadline, but no time is known */
    bool has_ids;     /* the first two releases stored none */
    points_t score, max_score, raw_score, penalty, adjustment;
    char *note;

    /* Each may be NULL. `system_id` is the course system's own, and `team` names shared work. */
    char *reason, *submitted, *commit, *login, *system_id, *team;
    struct ids ids;
    struct digest code; /* without comments and layout */
};

static inline bool row_is_settled(const struct row *row)
{
    return row->status == ROW_GRADED || row->status == ROW_REFUSED || row->status == ROW_MISSING;
}

typedef ARRAY(struct test_verdict) test_list;

struct results {
    char *title;
    enum audience audience;
    uint64_t seed;
    points_t score, max_score, hidden_points;
    points_t penalty; /* for notes; it has been taken from the score */
    struct strings warnings;
    ARRAY(struct part_result) parts;
    test_list tests;
    ARRAY(struct note) notes;
    bool has_notes, has_hashes, has_ranking;
    struct source_hashes {
        struct digest submission, reference, tests, tools;
    } hashes;
    struct ranking ranking;

    /* In a batch's folder. */
    bool has_unchosen, is_of_batch;
    test_list unchosen; /* earlier verdicts on tests that this run left out */
    struct row student;
    struct strings remarks; /* for the student: on lateness, adjustments and the commit */
    struct digest basis;    /* see struct manifest */
};

#define OWNED_RESULTS __attribute__((cleanup(results_free))) struct results

extern const struct field test_fields[], row_fields[], results_fields[];

/* Whether it failed at one step of its run, rather than by what was counted at the end. */
static inline bool test_has_failing_step(const struct test_verdict *test)
{
    return test->backtrace.count + test->timeline.count > 0 || test->unwritten != NULL;
}

/* `location` is a file, maybe with a line and more after it; or NULL. */
void results_add_note(struct results *results, enum note_kind kind, const char *message,
                      const char *location, bool is_hidden);

/* The exit status that they stand for. */
enum blame results_blame(const struct results *results);

void results_write(const struct results *results, struct buffer *output);
void results_free(struct results *results);
