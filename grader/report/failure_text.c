#include "report/failure_text.h"

#include "base/text.h"
#include "explain/frame_table.h"
#include "explain/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define EVENTS_MAX 8
#define CONSOLE_LINES_MAX 8
#define CONSOLE_LINE_BYTES_MAX 200
#define REFERENCE_WIDTH 7
#define PLAIN_WIDTH 120

static void add_place(struct printer *printer, const struct test_verdict *test)
{
    const char *location = or_empty(test->location);
    if (location[0] != '\0') {
        print_label(printer, "Where");
        print(printer, INK_BOLD, "%s", location);
        print_end(printer);
    }
    ARRAY_FOR_EACH (place, &test->backtrace) {
        const char *text = *place;
        if (!text_starts_with(text, "student/") || strcmp(text, location) == 0)
            continue;
        print_label(printer, "");
        print(printer, INK_PLAIN, "from %s", text);
        print_end(printer);
    }
    if (test->line > 0 && test->scenario != NULL)
        print_field(printer, "Step", "line %u of the scenario", test->line);
    else if (test->line > 0)
        print_field(printer, "Step", "line %u of %s/%s.test", test->line,
                    suite_names[test->is_hidden], test->name);
}

static void add_timeline(struct printer *printer, const timeline_list *timeline)
{
    size_t first = timeline->count > EVENTS_MAX ? timeline->count - EVENTS_MAX : 0;
    for (size_t i = first; i < timeline->count; i++) {
        const struct timeline_entry *event = &timeline->items[i];
        int digits = snprintf(NULL, 0, "%" PRIu64, timeline->items[timeline->count - 1].tick);
        print_label(printer, i == first ? "Timeline" : "");
        print(printer, event->culprit ? INK_RED : INK_PLAIN, "%c cycle %*" PRIu64 "  CPU %u  %s",
              event->culprit ? '>' : ' ', digits, event->tick, event->cpu, event->text);
        print_end(printer);
    }
}

/* Each side has a column per frame and one for what the fault did. */
struct grid {
    int cell;
    size_t left, side;
};

static struct grid measure(const struct frame_table *table)
{
    size_t cell = table->has_processes ? 6 : 4;
    return (struct grid){(int)cell, PRINTER_LABEL_WIDTH + REFERENCE_WIDTH + cell + 3,
                         cell * (table->column_count + 1) + 4};
}

static void add_side(struct printer *printer, const struct frame_side *side, size_t columns,
                     struct grid grid)
{
    for (const struct frame_cell *cell = side->cells; cell < side->cells + columns; cell++)
        print(printer, cell->differs ? INK_RED : INK_PLAIN, "%-*s ", grid.cell - 1,
              cell->page[0] == '\0' ? "." : cell->page);
    if (!side->faults)
        print(printer, INK_FAINT, "hit");
    else if (side->victim[0] == '\0')
        print(printer, INK_PLAIN, "fault");
    else
        print(printer, INK_PLAIN, "%s out", side->victim);
}

static void add_headings(struct printer *printer, const struct frame_table *table, struct grid grid)
{
    print_label(printer, "Frames");
    print_tab(printer, grid.left);
    print(printer, INK_BOLD, "%-*s%s", (int)grid.side, "yours", "expected");
    print_end(printer);
    print_label(printer, "");
    print(printer, INK_FAINT, "  reference");
    for (size_t side = 0; side < SIDES; side++) {
        print_tab(printer, grid.left + side * grid.side);
        for (size_t column = 0; column < table->column_count; column++)
            print(printer, INK_FAINT, "%-*u", grid.cell, table->columns[column]);
    }
    print_end(printer);
}

/* With as many frames as fit in a line, and at least the two that differ. */
static void add_frames(struct printer *printer, const struct difference *difference)
{
    size_t width = printer->style->width > 0 ? printer->style->width : PLAIN_WIDTH;
    struct frame_window window = {.before = 4, .columns = FRAME_COLUMNS_MAX};
    struct frame_table table;
    struct grid grid;
    do {
        table = frame_table(difference, window);
        grid = measure(&table);
    } while (window.columns-- > 2 && printer->margin + grid.left + 2 * grid.side > width);
    if (table.row_count > 0)
        add_headings(printer, &table, grid);
    for (const struct frame_row *row = table.rows; row < table.rows + table.row_count; row++) {
        print_label(printer, "");
        print(printer, row->is_first ? INK_RED : INK_PLAIN, "%c %4" PRIu64 " %s%s",
              row->is_first ? '>' : ' ', row->reference, row->page,
              row->is_store ? STORE_MARK : "");
        for (size_t side = 0; side < SIDES; side++) {
            print_tab(printer, grid.left + side * grid.side);
            add_side(printer, &row->sides[side], table.column_count, grid);
        }
        print_end(printer);
    }
    if (table.has_processes) {
        print_label(printer, "");
        print_prose(printer, INK_FAINT, "  A3@2 is page A3 of process 2.");
    }
}

static void add_console(struct printer *printer, const char *console)
{
    const char *end = console + strlen(console);
    while (end > console && end[-1] == '\n')
        end--;
    const char *start = end;
    for (size_t lines = 0; start > console; start--)
        if (start[-1] == '\n' && ++lines == CONSOLE_LINES_MAX)
            break;
    for (const char *line = start; line < end; line += strcspn(line, "\n") + 1) {
        OWNED char *excerpt = text_excerpt(line, strcspn(line, "\n"), CONSOLE_LINE_BYTES_MAX);
        print_label(printer, line == start ? "Console" : "");
        print(printer, INK_PLAIN, "| %s", excerpt);
        print_end(printer);
    }
}

static void add_replay(struct printer *printer, const struct test_verdict *test)
{
    OWNED char *command = words_replay(test, printer->style->program);
    if (command[0] == '\0')
        return;
    print_label(printer, "Replay");
    print(printer, INK_PLAIN, "%s", command);
    print_end(printer);
}

void failure_print_scenario(struct printer *printer, const char *file)
{
    OWNED char *lines = copy_string(file);
    const char *label = "Scenario";
    uint32_t number = 0;
    for (char *rest = lines; rest != NULL && *rest != '\0';) {
        const char *line = strsep(&rest, "\n");
        number++;
        if (line[0] == '\0')
            continue;
        print_label(printer, label);
        print(printer, INK_FAINT, "%3u  ", number);
        print(printer, INK_PLAIN, "%s", line);
        print_end(printer);
        label = "";
    }
}

void failure_print(struct printer *printer, const struct test_verdict *test, bool with_evidence)
{
    OWNED char *finding = words_finding(test);
    print_prose(printer, INK_PLAIN, "%s", finding);
    if (test->status != STATUS_FAIL || test->rule == RULE_BUILD)
        return;
    const char *meaning = words_rule_meaning(test);
    OWNED char *blame = words_blame(test);
    print_field(printer, "Test", "%s", test->about);
    print_field(printer, "Rule", "%s%s%s", rule_names[test->rule], meaning[0] != '\0' ? ": " : "",
                meaning);
    if (test->script != NULL)
        print_field(printer, "Script", "%s", test->script);
    if (test->agreeing_script != NULL)
        print_field(printer, "Script", "%s rejects this run too.", test->agreeing_script);
    add_place(printer, test);
    if (blame[0] != '\0')
        print_field(printer, "Blame", "%s", blame);
    if (test->cause != NULL)
        print_field(printer, "Cause", "It follows from the failure of %s.", test->cause);
    if (with_evidence) {
        add_timeline(printer, &test->timeline);
        add_frames(printer, &test->difference);
        add_console(printer, or_empty(test->console));
    }
    if (test->has_difference)
        print_field(printer, "Try", "`make check`, which names most slips in a policy.");
    if (test->scenario != NULL && with_evidence)
        failure_print_scenario(printer, test->scenario);
    if (test->schedule != NULL)
        print_field(printer, "Schedule", "%s", test->schedule);
    add_replay(printer, test);
}

char *failure_text(const struct test_verdict *test)
{
    struct buffer text = {0};
    struct printer printer = {.output = &text, .style = &(struct report_style){0}};
    if (test->status != STATUS_PASS)
        failure_print(&printer, test, true);
    return buffer_take(&text);
}
