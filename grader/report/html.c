/* Prepares what templates/report.html shows. The page has no script and loads nothing. */
#include "explain/frame_table.h"
#include "explain/words.h"
#include "report/formats.h"
#include "report/template.h"

#include "abi/layout.h"
#include "report/view.h"

#define OPEN_CAUSES 3

/* A row per event, with a lane per CPU, of which one holds the event. */
static json_t *describe_timeline(const timeline_list *timeline)
{
    json_t *cpus = json_array();
    json_t *rows = json_array();
    ARRAY_FOR_EACH (event, timeline)
        while (json_array_size(cpus) <= event->cpu && json_array_size(cpus) < CPU_MAX)
            json_array_append_new(cpus, json_integer((json_int_t)json_array_size(cpus)));
    ARRAY_FOR_EACH (event, timeline) {
        json_t *row = json_of_record(timeline_fields, event);
        json_t *lanes = json_array();
        for (size_t cpu = 0; cpu < json_array_size(cpus); cpu++)
            json_array_append_new(lanes, json_pack("{sb}", "is_here", cpu == event->cpu));
        json_object_set_new(row, "lanes", lanes);
        json_array_append_new(rows, row);
    }
    return json_pack("{so so}", "cpus", cpus, "events", rows);
}

static json_t *describe_side(const struct frame_side *side, size_t columns)
{
    json_t *cells = json_array();
    for (const struct frame_cell *cell = side->cells; cell < side->cells + columns; cell++)
        json_array_append_new(cells, json_pack("{ss sb sb}", "page", cell->page, "is_new",
                                               cell->is_new, "differs", cell->differs));
    return json_pack("{sb ss so}", "faults", side->faults, "victim", side->victim, "cells", cells);
}

static json_t *describe_frames(const struct frame_table *table)
{
    json_t *columns = json_array();
    json_t *rows = json_array();
    for (size_t column = 0; column < table->column_count; column++)
        json_array_append_new(columns, json_integer(table->columns[column]));
    for (const struct frame_row *row = table->rows; row < table->rows + table->row_count; row++)
        json_array_append_new(
            rows, json_pack("{sI ss sb sb s[oo]}", "reference", (json_int_t)row->reference, "page",
                            row->page, "is_store", row->is_store, "is_first", row->is_first,
                            "sides", describe_side(&row->sides[0], table->column_count),
                            describe_side(&row->sides[1], table->column_count)));
    return json_pack("{so so sb si}", "columns", columns, "rows", rows, "has_processes",
                     table->has_processes, "span", (int)table->column_count + 1);
}

static json_t *describe_failure(const struct test_verdict *test, const char *program)
{
    struct frame_table frames =
        frame_table(&test->difference,
                    (struct frame_window){ROWS_BEFORE_MAX, ROWS_AFTER_MAX, FRAME_COLUMNS_MAX});
    json_t *view = json_of_record(test_fields, test);
    OWNED char *finding = words_finding(test);
    OWNED char *replay = words_replay(test, program);
    OWNED char *blame = words_blame(test);
    json_set_text(view, "blame", "%s", blame);
    json_set_text(view, "message", "%s", finding);
    json_set_text(view, "replay", "%s", replay);
    json_set_text(view, "meaning", "%s", words_rule_meaning(test));
    json_set_count(view, "call_count", test->backtrace.count);
    json_set_count(view, "is_hidden", test->is_hidden);
    json_set_count(view, "is_error", test->status == STATUS_ERROR);
    if (frames.row_count > 0)
        json_object_set_new(view, "frame_table", describe_frames(&frames));
    if (test->timeline.count > 0)
        json_object_set_new(view, "race", describe_timeline(&test->timeline));
    return view;
}

/* Those that were skipped, or the others. The number goes under KEY_count. */
static void add_failures(json_t *view, const char *key, const test_pointers *tests,
                         bool are_skipped, const char *program)
{
    json_t *views = json_array();
    OWNED char *count_key = format_string("%s_count", key);
    ARRAY_FOR_EACH (test, tests)
        if (((*test)->cause != NULL && (*test)->status != STATUS_FAIL) == are_skipped)
            json_array_append_new(views, describe_failure(*test, program));
    json_set_count(view, count_key, json_array_size(views));
    json_object_set_new(view, key, views);
}

/* The test's own fields lie in `test`, so that those of one test never show in another. */
static json_t *describe_cause(const struct cause *cause, bool is_open, const char *program)
{
    json_t *view =
        json_pack("{so sb}", "test", describe_failure(cause->test, program), "is_open", is_open);
    OWNED char *headline = words_cause(cause);
    add_failures(view, "alike", &cause->alike, false, program);
    add_failures(view, "following", &cause->waiting, false, program);
    add_failures(view, "waiting", &cause->waiting, true, program);
    json_set_text(view, "headline", "%s", headline);
    json_set_text(view, "points", "%s", words_points(cause->points).text);
    json_set_text(view, "all_tests", "%s", words_amount(cause_test_count(cause), "test").text);
    return view;
}

static void add_causes(json_t *view, const struct results *results, const char *program)
{
    static const char *const keys[] = {[CAUSE_GRADER] = "failures",
                                       [CAUSE_BUILD] = "build_errors",
                                       [CAUSE_RULE] = "failures",
                                       [CAUSE_UNWRITTEN] = "hooks"};
    OWNED_CAUSES causes = causes_find(results);
    json_t *summary = json_array();
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        json_object_set_new(view, keys[i], json_array());
    ARRAY_FOR_EACH (cause, &causes) {
        json_t *list = json_object_get(view, keys[cause->kind]);
        json_t *entry = describe_cause(cause, json_array_size(list) < OPEN_CAUSES, program);
        json_set_count(entry, "is_all", cause_test_count(cause) == results->tests.count);
        if (cause->kind != CAUSE_GRADER)
            json_array_append(summary, entry);
        json_array_append_new(list, entry);
    }
    json_set_count(view, "hook_count", json_array_size(json_object_get(view, "hooks")));
    json_set_count(view, "cause_count", json_array_size(summary));
    json_object_set_new(view, "causes", summary);
    for (size_t i = 0; i < results->notes.count; i++) {
        json_t *note = json_array_get(json_object_get(view, "notes"), i);
        json_set_count(note, "is_build", results->notes.items[i].kind == NOTE_BUILD);
        json_set_count(note, "is_shown", words_note_is_shown(&results->notes.items[i], &causes));
    }
}

bool html_write(const struct results *results, const struct report_style *style,
                struct buffer *output, struct error *error)
{
    OWNED_JSON view = view_of_results(results);
    OWNED char *ranking = words_ranking(results);
    add_causes(view, results, style->program);
    json_set_text(view, "ranking", "%s", ranking);
    json_set_count(view, "for_staff",
                   results->audience == AUDIENCE_STAFF &&
                       tally_tests(results, NULL).hidden_tests > 0);
    return template_write(style->home, "report.html", view, output, error);
}
