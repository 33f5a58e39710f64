/* The text report: the causes in short and in full, what is left to write, notes, and the score. */
#include "base/text.h"
#include "explain/causes.h"
#include "explain/words.h"
#include "report/failure_text.h"
#include "report/formats.h"

#include <stdlib.h>
#include <string.h>

#define CAUSES_WITH_EVIDENCE 3
#define NAMES_MAX 4
#define INDENT 2

static void add_heading(struct printer *printer, enum ink ink, const char *word, const char *text)
{
    printer->margin = 0;
    print_end(printer);
    print(printer, ink, "%s", word);
    print_prose(printer, INK_BOLD, " %s", text);
    printer->margin = INDENT;
}

static void add_others(struct printer *printer, const char *label, const test_pointers *tests)
{
    OWNED char *names = words_names(tests, NAMES_MAX);
    if (tests->count > 0)
        print_field(printer, label, "%s", names);
}

static void add_waiting(struct printer *printer, const struct cause *cause, bool were_run)
{
    test_pointers tests = {0};
    ARRAY_FOR_EACH (test, &cause->waiting)
        if (((*test)->status == STATUS_FAIL && (*test)->rule != RULE_BUILD) == were_run)
            ARRAY_PUSH(&tests, *test);
    add_others(printer, were_run ? "Follows" : "Not run", &tests);
    free(tests.items);
}

static void add_summary(struct printer *printer, const cause_list *causes)
{
    bool is_first = true;
    ARRAY_FOR_EACH (cause, causes) {
        if (cause->kind == CAUSE_GRADER)
            continue;
        if (TAKE(is_first))
            add_heading(printer, INK_BOLD, "Causes,", "with the points that each holds back:");
        OWNED char *title = words_cause(cause);
        print(printer, INK_BOLD, "%6.2f  ", IN_POINTS(cause->points));
        print_prose(printer, INK_PLAIN, "%s (%s)", title,
                    words_amount(cause_test_count(cause), "test").text);
    }
}

static void add_failure(struct printer *printer, const struct cause *cause, bool with_evidence)
{
    bool is_error = cause->kind == CAUSE_GRADER;
    OWNED char *heading =
        format_string("%s (%s%s%s)", cause->test->name, cause->test->is_hidden ? "hidden, " : "",
                      words_points(cause->points).text, is_error ? " not judged" : "");
    add_heading(printer, is_error ? INK_YELLOW : INK_RED, is_error ? "GRADER ERROR" : "FAIL",
                heading);
    failure_print(printer, cause->test, with_evidence);
    add_others(printer, "Likewise", &cause->alike);
    add_waiting(printer, cause, true);
    add_waiting(printer, cause, false);
}

/* The compiler has laid out its lines, so they are not broken again. */
static void add_build_error(struct printer *printer, const struct cause *cause, bool is_all)
{
    OWNED char *title = words_cause(cause);
    OWNED char *heading = format_string("%s (%s)", title, words_points(cause->points).text);
    add_heading(printer, INK_RED, "FAIL",
                is_all ? "The build failed, so no test was run." : heading);
    print(printer, INK_PLAIN, "%s", cause->test->message);
    print_end(printer);
}

static void add_notes(struct printer *printer, const struct results *results,
                      const cause_list *causes, bool of_compiler)
{
    ARRAY_FOR_EACH (note, &results->notes) {
        if (words_note_is_shown(note, causes) || (note->kind == NOTE_WARNING) != of_compiler)
            continue;
        OWNED char *place = words_note_place(note);
        OWNED char *heading =
            format_string("%s%s%s", note_names[note->kind], place[0] != '\0' ? ": " : "", place);
        add_heading(printer, INK_YELLOW, "NOTE", heading);
        if (note->kind != NOTE_BUILD) {
            print_prose(printer, INK_PLAIN, "%s", note->message);
            continue;
        }
        print(printer, INK_PLAIN, "%s", note->message);
        print_end(printer);
    }
}

static size_t wider(size_t width, const char *text)
{
    return printed_width(text) > width ? printed_width(text) : width;
}

static void add_to_do(struct printer *printer, const cause_list *causes)
{
    size_t width = 0;
    ARRAY_FOR_EACH (cause, causes)
        if (cause->kind == CAUSE_UNWRITTEN)
            width = wider(width, cause->test->unwritten);
    if (width == 0)
        return;
    add_heading(printer, INK_YELLOW, "TO DO", "The tests reached hooks that are not written yet.");
    ARRAY_FOR_EACH (cause, causes) {
        if (cause->kind != CAUSE_UNWRITTEN)
            continue;
        const char *location = or_empty(cause->test->location);
        print(printer, INK_BOLD, "[ ] %s", cause->test->unwritten);
        print_tab(printer, width + 6);
        print_prose(printer, INK_PLAIN, "%.*s", (int)strcspn(location, " "), location);
    }
    print_prose(printer, INK_FAINT, "The next ones show as the tests get further.");
}

static void add_parts(struct printer *printer, const struct results *results)
{
    size_t width = 0;
    ARRAY_FOR_EACH (part, &results->parts)
        width = wider(width, part->title);
    ARRAY_FOR_EACH (part, &results->parts) {
        struct tally tally = tally_tests(results, part->name);
        print(printer, INK_PLAIN, "%s", part->title);
        print_tab(printer, width + 1);
        print(printer, tally.with[STATUS_PASS] == tally.tests ? INK_GREEN : INK_PLAIN,
              "%6.10g of %-6.10g", IN_POINTS(tally.score), IN_POINTS(tally.judged));
        print(printer, INK_FAINT, " %zu of %s passed", tally.with[STATUS_PASS],
              words_amount(tally.tests, "test").text);
        if (tally.with[STATUS_ERROR] > 0)
            print(printer, INK_YELLOW, ", %zu not judged", tally.with[STATUS_ERROR]);
        print_end(printer);
    }
}

static void add_score(struct printer *printer, const struct results *results)
{
    struct tally tally = tally_tests(results, NULL);
    OWNED_STRINGS notes = words_score_notes(results);
    OWNED char *ranking = words_ranking(results);
    printer->margin = INDENT;
    print_end(printer);
    add_parts(printer, results);
    printer->margin = 0;
    print_end(printer);
    if (ranking[0] != '\0')
        print_prose(printer, INK_PLAIN, "%s", ranking);
    print_prose(printer, tally.with[STATUS_PASS] == tally.tests ? INK_GREEN : INK_BOLD,
                "Score: " POINTS " of " POINTS "%s", IN_POINTS(tally.score),
                IN_POINTS(tally.judged), tally.with[STATUS_ERROR] > 0 ? " judged" : "");
    ARRAY_FOR_EACH (note, &notes)
        print_prose(printer, INK_YELLOW, "%s", *note);
}

void terminal_write(const struct results *results, const struct report_style *style,
                    struct buffer *output)
{
    struct printer printer = {.output = output, .style = style};
    OWNED_CAUSES causes = causes_find(results);
    size_t explained = 0;
    print_prose(&printer, INK_BOLD, "%s", results->title);
    ARRAY_FOR_EACH (warning, &results->warnings) {
        print(&printer, INK_YELLOW, "warning: ");
        print_prose(&printer, INK_PLAIN, "%s", *warning);
    }
    add_summary(&printer, &causes);
    /* A warning often explains the failures, so it stands before them. */
    add_notes(&printer, results, &causes, true);
    ARRAY_FOR_EACH (cause, &causes) {
        if (cause->kind == CAUSE_BUILD)
            add_build_error(&printer, cause, cause_test_count(cause) == results->tests.count);
        else if (cause->kind != CAUSE_UNWRITTEN)
            add_failure(&printer, cause,
                        cause->kind == CAUSE_RULE && explained++ < CAUSES_WITH_EVIDENCE);
    }
    add_to_do(&printer, &causes);
    add_notes(&printer, results, &causes, false);
    add_score(&printer, results);
}
