#include "report/report.h"

#include "report/formats.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define DEFAULT_WIDTH 80
#define READABLE_WIDTH 100

const char *const report_format_names[] = {"text", "json",    "junit",        "gradescope",
                                           "html", "autolab", "prairielearn", NULL};

bool report_write(const struct results *results, enum report_format format,
                  const struct report_style *style, struct buffer *output, struct error *error)
{
    switch (format) {
    case FORMAT_TEXT:
        terminal_write(results, style, output);
        break;
    case FORMAT_JSON:
        results_write(results, output);
        break;
    case FORMAT_GRADESCOPE:
        gradescope_write(results, style, output);
        break;
    case FORMAT_AUTOLAB:
        autolab_write(results, output);
        break;
    case FORMAT_PRAIRIELEARN:
        prairielearn_write(results, output);
        break;
    case FORMAT_JUNIT:
        return junit_write(results, style, output, error);
    case FORMAT_HTML:
        return html_write(results, style, output, error);
    }
    return true;
}

const char *report_file_name(enum report_format format)
{
    static const char *const names[] = {"report.txt",       "results.json", "junit.xml",
                                        "gradescope.json",  "report.html",  "autolab.txt",
                                        "prairielearn.json"};
    return names[format];
}

size_t report_width(int descriptor)
{
    const char *terminal = getenv("TERM");
    struct winsize size;
    if (!isatty(descriptor) || (terminal != NULL && strcmp(terminal, "dumb") == 0))
        return 0;
    if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
        return DEFAULT_WIDTH;
    return size.ws_col < READABLE_WIDTH ? size.ws_col : READABLE_WIDTH;
}

bool report_wants_colour(int descriptor)
{
    const char *refusal = getenv("NO_COLOR");
    return report_width(descriptor) > 0 && (refusal == NULL || refusal[0] == '\0');
}
