#include "mark/marks.h"

#include "base/text.h"
#include "explain/notes.h"
#include "mark/charges.h"
#include "mark/consequences.h"
#include "mark/points.h"
#include "mark/verdict.h"

#include <stdlib.h>
#include <string.h>

static struct mark *find_mark(const mark_list *marks, const char *name)
{
    ARRAY_FOR_EACH (mark, marks)
        if (strcmp(mark->test->name, name) == 0)
            return mark;
    return NULL;
}

static void place(const mark_list *marks, struct mark *mark, bool *is_placed, mark_list *sorted)
{
    if (mark == NULL || is_placed[mark - marks->items])
        return;
    mark->place = (size_t)(mark - marks->items);
    is_placed[mark->place] = true;
    ARRAY_FOR_EACH (name, &mark->test->needs)
        place(marks, find_mark(marks, *name), is_placed, sorted);
    ARRAY_PUSH(sorted, *mark);
}

void marks_order(mark_list *marks)
{
    OWNED bool *is_placed = allocate(marks->count + 1);
    mark_list sorted = {0};
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++)
        ARRAY_FOR_EACH (mark, marks)
            if (mark->test->is_hidden == is_hidden)
                place(marks, mark, is_placed, &sorted);
    free(marks->items);
    *marks = sorted;
}

/* It waits in the order written, so the cause does not depend on which test ends first. */
void mark_update(const struct marker *marker, const mark_list *marks, struct mark *mark)
{
    free(TAKE(mark->ruling).needed.items);
    for (size_t i = 0; marker->scheme.skips && i < mark->test->needs.count; i++) {
        const struct mark *needed = find_mark(marks, mark->test->needs.items[i]);
        if (needed == NULL || needed->status == STATUS_PASS)
            continue;
        mark->status = needed->status == STATUS_FAIL ? STATUS_SKIP : needed->status;
        mark->skipped_for = needed->status != STATUS_OPEN ? needed : NULL;
        return;
    }
    mark->ruling =
        ruling_make(marker, mark->test, runs_of_test(marker->runs, mark->test->name, mark->hash));
    mark->status = ruling_status(&mark->ruling);
}

size_t marks_end(const struct marker *marker, const mark_list *marks)
{
    for (size_t i = 0; marker->fails_fast && i < marks->count; i++)
        if (marks->items[i].status == STATUS_FAIL)
            return i + 1;
    return marks->count;
}

bool marks_are_void(const struct marker *marker)
{
    const struct build_result *build = &marker->runs->build;
    return build->failure != NULL &&
           (!marker->scheme.salvages_build || (build->broken.count == 0 && !build->has_kernel));
}

static void make_room(const mark_list *marks, struct results *results)
{
    results->has_notes = true;
    while (results->tests.count < marks->count)
        ARRAY_PUSH(&results->tests, (struct test_verdict){0});
}

void marks_refuse(const struct suite *suite, const mark_list *marks, const char *reason,
                  struct results *results)
{
    make_room(marks, results);
    ARRAY_FOR_EACH (mark, marks) {
        results->tests.items[mark->place] = verdict_of_refusal(mark->test, reason);
        results->tests.items[mark->place].hash = mark->hash;
    }
    for (size_t i = 1; i < results->tests.count; i++)
        results->tests.items[i].cause = copy_string(results->tests.items[0].name);
    points_give(results, suite);
}

static void write_verdict(const struct marker *marker, struct mark *mark, struct results *results)
{
    results->tests.items[mark->place] = verdict_make(marker, mark);
    mark->verdict = &results->tests.items[mark->place];
}

/* Also a test that has ended already is skipped, so that it does not matter which was faster. */
static void write_failures(const struct marker *marker, mark_list *marks, size_t end,
                           struct results *results)
{
    for (size_t i = 0; i < marks->count; i++) {
        struct mark *mark = &marks->items[i];
        if (i >= end) {
            mark->stopped_by = &marks->items[end - 1];
            mark->status = STATUS_SKIP;
        } else if (mark->skipped_for == NULL) {
            mark->excuses = verdict_excuses(marker, mark);
        }
        bool may_follow = mark->status == STATUS_ERROR && mark->ruling.reason == REASON_UNFORCED &&
                          marker->scheme.charges_once;
        if (mark->status != STATUS_PASS && !may_follow)
            write_verdict(marker, mark, results);
    }
}

/* The first test that an unpaid excuse has spared fails, a public one before a hidden one. */
static void write_passes(const struct marker *marker, mark_list *marks, bool may_charge,
                         struct results *results)
{
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++) {
        ARRAY_FOR_EACH (entry, &marker->suite->entries) {
            struct mark *mark =
                entry->test.is_hidden == is_hidden ? find_mark(marks, entry->test.name) : NULL;
            if (mark == NULL || mark->status != STATUS_PASS)
                continue;
            mark->charge = may_charge ? charge_find(marks, mark) : NULL;
            mark->status = mark->charge != NULL ? STATUS_FAIL : STATUS_PASS;
            write_verdict(marker, mark, results);
        }
    }
}

static void write_consequences(const struct marker *marker, mark_list *marks,
                               struct results *results)
{
    consequences_trace(marker->suite, marks);
    ARRAY_FOR_EACH (mark, marks) {
        const struct mark *root = mark->follows;
        if (mark->verdict == NULL) {
            mark->status = root != NULL ? STATUS_FAIL : STATUS_ERROR;
            write_verdict(marker, mark, results);
        }
        while (root != NULL && root->follows != NULL)
            root = root->follows;
        if (root != NULL)
            mark->verdict->cause = copy_string(root->test->name);
    }
}

/* A header with a slip fails every file that includes it, and gets one note. */
static void note_build(const struct build_result *build, struct results *results)
{
    ARRAY_FOR_EACH (piece, &build->broken) {
        bool is_new = true;
        for (const struct broken_piece *earlier = build->broken.items; earlier < piece; earlier++)
            is_new &= strcmp(earlier->location, piece->location) != 0;
        if (is_new)
            results_add_note(results, NOTE_BUILD, piece->failure, piece->location, false);
    }
    notes_add_findings(results, &build->warnings, false);
}

static void note_lower_bound(const struct marker *marker, const mark_list *marks,
                             struct results *results)
{
    bool is_in_doubt = false;
    ARRAY_FOR_EACH (mark, marks)
        is_in_doubt |= mark->status == STATUS_FAIL &&
                       ruling_may_blame_others(marker, mark->test, &mark->ruling);
    if (is_in_doubt && !marker->has_reference)
        results_add_note(results, NOTE_LOWER_BOUND,
                         "This score is a lower bound. The staff's grader runs a failed test again "
                         "with the reference's version of the files that the test is not about, "
                         "and gives its points if it passes then.",
                         NULL, false);
}

bool marks_conclude(const struct marker *marker, mark_list *marks, struct results *results)
{
    if (marks_are_void(marker)) {
        marks_refuse(marker->suite, marks, marker->runs->build.failure, results);
        return true;
    }
    ARRAY_FOR_EACH (mark, marks)
        mark_update(marker, marks, mark);
    size_t end = marks_end(marker, marks);
    for (size_t i = 0; i < end; i++)
        if (marks->items[i].status == STATUS_OPEN)
            return false;
    bool charges_once = marker->scheme.charges_once;
    make_room(marks, results);
    write_failures(marker, marks, end, results);
    write_passes(marker, marks, charges_once && marker->is_whole && end == marks->count, results);
    if (charges_once)
        write_consequences(marker, marks, results);
    note_build(&marker->runs->build, results);
    notes_gather_findings(results);
    notes_gather(results);
    note_lower_bound(marker, marks, results);
    points_give(results, marker->suite);
    return true;
}

void marks_free(mark_list *marks)
{
    ARRAY_FOR_EACH (mark, marks)
        free(mark->ruling.needed.items);
    free(marks->items);
}
