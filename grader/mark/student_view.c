/*
 * What a student may see. A kernel chooses its own panic texts, console and source lines, and could
 * spell a hidden workload in any of them. So a hidden test keeps only fields that staff wrote.
 */
#include "mark/student_view.h"

#include "base/record.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void redact_hidden(struct test_verdict *test)
{
    struct test_verdict shown = {TAKE(test->name),
                                 TAKE(test->part),
                                 TAKE(test->about),
                                 .is_hidden = true,
                                 .score = test->score,
                                 .max_score = test->max_score,
                                 .status = test->status,
                                 .rule = test->rule,
                                 .cause = TAKE(test->cause),
                                 .fails_alone = test->fails_alone,
                                 .blamed = test->fails_alone ? TAKE(test->blamed) : NULL};
    if (test->status == STATUS_PASS)
        text_set(&shown.message, "%s", "");
    else if (test->status == STATUS_ERROR)
        text_set(&shown.message, "The grader failed on this test. That is not your fault.");
    else if (test->status == STATUS_SKIP)
        text_set(&shown.message, "Not run, because the test %s failed.", or_empty(shown.cause));
    else if (test->rule == RULE_BUILD && !test->was_run)
        shown.message = TAKE(test->message);
    else if (test->unwritten != NULL)
        text_set(&shown.message, "The test reached a hook that is not written yet.");
    else
        text_set(&shown.message, "%s", rule_meanings[test->rule]);
    record_free(test_fields, test);
    *test = shown;
}

/* Even their number could tell of a hidden test, so one of each kind stays. */
static void redact_findings(struct results *results)
{
    static const char *const sentences[NOTE_COUNT] = {
        [NOTE_UNCHECKED] = "Some checks of the checked build were left out. This costs nothing.",
        [NOTE_RACE] = "A hidden test showed a data race.",
        [NOTE_UNDEFINED] =
            "A hidden test showed undefined behaviour, or a use of a destroyed page.",
        [NOTE_LOCK_ORDER] = "A hidden test showed two locks that are taken in both orders.",
        [NOTE_WARNING] = "The checked build does not compile or link."};
    bool is_shown[NOTE_COUNT] = {false};
    size_t kept = 0;
    ARRAY_FOR_EACH (note, &results->notes) {
        bool is_secret = note->is_hidden && sentences[note->kind] != NULL;
        if (is_secret && is_shown[note->kind]) {
            free(note->message);
            free(note->file);
            continue;
        }
        if (is_secret)
            text_set(&note->message, "%s", sentences[note->kind]);
        is_shown[note->kind] |= is_secret;
        results->notes.items[kept++] = *note;
    }
    results->notes.count = kept;
}

void results_for_student(struct results *results)
{
    struct results shown = {TAKE(results->title),
                            AUDIENCE_STUDENT,
                            .score = results->score,
                            .max_score = results->max_score,
                            .hidden_points = results->hidden_points,
                            .penalty = results->penalty,
                            .warnings = TAKE(results->warnings),
                            .parts = TAKE(results->parts),
                            .tests = TAKE(results->tests),
                            .notes = TAKE(results->notes),
                            .remarks = TAKE(results->remarks),
                            .has_notes = results->has_notes,
                            .has_ranking = results->has_ranking,
                            .ranking.percent = results->ranking.percent};
    results_free(results);
    *results = shown;
    redact_findings(results);
    /* A place with a line comes from the run. A file alone comes from the sources. */
    ARRAY_FOR_EACH (note, &results->notes)
        if (note->is_hidden && TAKE(note->line) > 0)
            text_set(&note->file, "%s", "");
    ARRAY_FOR_EACH (test, &results->tests) {
        /* A student replays it in their own folder, and has no use for a hash of the reference. */
        test->hash = (struct digest){0};
        if (test->is_hidden)
            redact_hidden(test);
        else if (test->replay != NULL)
            text_set(&test->replay, "pagelab debug . %s", test->name);
    }
}

void error_for_student(struct error *error)
{
    size_t length = error->context_length;
    if (error->is_secret && length < sizeof error->message)
        snprintf(error->message + length, sizeof error->message - length, "%s",
                 " (staff see the rest with --audience staff)");
}
