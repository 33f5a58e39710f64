/* Progress on stderr: one line that redraws itself on a terminal, and a line per test in a log. */
#include "report/report.h"

#include <stdio.h>
#include <unistd.h>

#define BAR_WIDTH 20
#define ERASE_LINE "\r\033[K"

static size_t failures;
static bool line_is_open;

/* A line that wraps could not be erased. */
static void redraw(const char *line)
{
    size_t width = report_width(STDERR_FILENO);
    fprintf(stderr, ERASE_LINE "%.*s", (int)width - 1, line);
    line_is_open = true;
}

void report_progress_begin(void)
{
    failures = 0;
    if (report_width(STDERR_FILENO) > 0)
        redraw("Building and booting...");
}

void report_progress_line(const char *line, bool is_logged)
{
    if (report_width(STDERR_FILENO) > 0)
        redraw(line);
    else if (is_logged)
        fprintf(stderr, "%s\n", line);
}

void report_progress(const char *test, enum status status, size_t done, size_t total)
{
    failures += status == STATUS_FAIL;
    if (report_width(STDERR_FILENO) == 0) {
        /* One early failure can skip a hundred tests. */
        if (status != STATUS_SKIP)
            fprintf(stderr, "[%zu/%zu] %s %s\n", done, total, status_names[status], test);
        return;
    }
    char bar[BAR_WIDTH + 1] = {0};
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = (i + 1) * total <= done * BAR_WIDTH ? '#' : '.';
    OWNED char *line =
        format_string("[%s] %zu/%zu, %zu failed  %s", bar, done, total, failures, test);
    redraw(line);
    if (done == total)
        report_progress_end();
}

void report_progress_end(void)
{
    if (line_is_open)
        fputs(ERASE_LINE, stderr);
    line_is_open = false;
}
