/* pagelab explore */
#include "explore/explore.h"
#include "base/record.h"
#include "base/text.h"
#include "cli/grade_options.h"
#include "report/report.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#define DEFAULT_RUNS 1000
#define RUNS_MAX 1000000000
#define SECONDS_MAX 10000000
#define LOGGED_EVERY 100

static void show_progress(const struct explore_request *request,
                          const struct exploration *exploration)
{
    OWNED char *total = format_string("/%" PRIu64, request->runs);
    OWNED char *line = format_string("[%" PRIu64 "%s] %" PRIu64 " failed, %zu found",
                                     exploration->runs, request->seconds > 0 ? "" : total,
                                     exploration->failed_runs, exploration->findings.count);
    report_progress_line(line, exploration->runs % LOGGED_EVERY == 0 ||
                                   exploration->runs == request->runs);
}

static bool read_limits(const struct arguments *arguments, struct explore_request *request,
                        struct error *error)
{
    bool is_timed = option_text(arguments, "seconds") != NULL;
    if (is_timed && option_text(arguments, "runs") != NULL)
        return fail(error, BLAME_INPUT, "give either --runs or --seconds, and not both");
    request->runs = is_timed ? RUNS_MAX : DEFAULT_RUNS;
    return option_number(arguments, "runs", 1, RUNS_MAX, &request->runs, error) &&
           option_number(arguments, "seconds", 1, SECONDS_MAX, &request->seconds, error) &&
           option_number(arguments, "seed", 0, SEED_MAX, &request->seed, error);
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    /* The seed is printed, so it is never the course's secret one. */
    struct explore_request request = {.seed = DEFAULT_SEED,
                                      .part = option_text(arguments, "part"),
                                      .folder = option_text(arguments, "out"),
                                      .progress = show_progress};
    struct grade_request options;
    uint32_t is_json = 0;
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_SUBMISSION submission = {0};
    OWNED_EXPLORATION exploration = {0};
    OWNED_BUFFER debug = {0};
    OWNED_BUFFER text = {0};
    if (!read_limits(arguments, &request, error) ||
        !option_choice(arguments, "format", (const char *const[]){"text", "json", NULL}, &is_json,
                       error) ||
        !grade_options_read(arguments, &options, error))
        return false;
    options.suite = SUITE_PUBLIC;
    text_add_shell_word(&debug, program_invocation_name);
    buffer_add_text(&debug, " debug ");
    text_add_shell_word(&debug, options.path);
    request.debug = debug.data;
    request.jobs = options.jobs;
    request.fails_fast = options.fails_fast;
    if (!grade_options_open(arguments, &options, true, &assignment, error) ||
        !grade_options_submission(options.path, &assignment, &submission, error))
        return false;
    report_progress_begin();
    bool ok = explore_run(&assignment, &submission, &request, &exploration, error);
    report_progress_end();
    struct report_style style = {.colour = report_wants_colour(STDOUT_FILENO),
                                 .width = report_width(STDOUT_FILENO)};
    if (is_json)
        record_write(exploration_fields, &exploration, true, &text);
    else
        exploration_write_text(&exploration, &style, &text);
    *status = exploration.findings.count > 0 ? BLAME_SUBMISSION : BLAME_NOBODY;
    return ok && command_print(&text, error);
}

COMMAND(.name = "explore", .position = 35, .run = run, .operands = {"PATH"},
        .summary = "Searches for mistakes with generated scenarios and schedules.",
        .options = {{"runs", "N", "how many scenarios to run (default: 1000)"},
                    {"seconds", "S", "search for this long instead"},
                    {"seed", "N", "draws the scenarios (default: 1)"},
                    {"part", "NAME", "only what the tests of this part use"},
                    {"fail-fast", NULL, "stop at the first finding"},
                    {"out", "DIR", "saves the findings there, as a folder for --tests"},
                    {"format", "NAME", "text (the default) or json"},
                    {"jobs", "N", "machines to run side by side (default: the number of CPUs)"},
                    TESTS_OPTIONS});
