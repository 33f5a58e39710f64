/* pagelab grade */
#include "base/files.h"
#include "cli/grade_options.h"
#include "mark/student_view.h"
#include "report/report.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

struct output {
    uint32_t format, audience, reveal;
    const char *folder;
};

/* In a container, replay commands must name what the user has outside it. */
static const char *as_user_knows(const char *variable, const char *here)
{
    const char *shown = getenv(variable);
    return shown != NULL && shown[0] != '\0' ? shown : here;
}

static bool read_output_options(const struct arguments *arguments, struct output *output,
                                struct error *error)
{
    *output = (struct output){.format = FORMAT_TEXT, .folder = option_text(arguments, "out")};
    if (!option_choice(arguments, "format", report_format_names, &output->format, error))
        return false;
    /* Students read what the platforms show. */
    if (output->format != FORMAT_TEXT && output->format != FORMAT_JSON &&
        output->format != FORMAT_HTML)
        output->audience = AUDIENCE_STUDENT;
    if (option_text(arguments, "reveal") != NULL && output->format != FORMAT_GRADESCOPE)
        return fail(error, BLAME_INPUT, "--reveal goes only with --format gradescope");
    return option_choice(arguments, "audience", audience_names, &output->audience, error) &&
           option_choice(arguments, "reveal", report_reveal_names, &output->reveal, error);
}

/* Found out before the tests run, and not after. */
static bool prepare_folder(const char *folder, struct error *error)
{
    if (folder == NULL)
        return true;
    if (!folder_save(folder, error)) {
        error->blame = BLAME_INPUT;
        return false;
    }
    return access(folder, W_OK) == 0 ||
           fail_errno(error, BLAME_INPUT, "cannot write in %s", folder);
}

static bool save(const struct results *results, enum report_format format,
                 const struct report_style *style, const char *folder, struct error *error)
{
    OWNED_BUFFER text = {0};
    OWNED char *path = format_string("%s/%s", folder, report_file_name(format));
    return report_write(results, format, style, &text, error) &&
           file_save(path, text.data, text.size, error);
}

/* A full disk must not cost the printed report, nor a closed pipe the saved one. */
static bool deliver(const struct assignment *assignment, struct results *results,
                    const struct output *output, struct error *error)
{
    if (output->audience == AUDIENCE_STUDENT)
        results_for_student(results);
    enum report_format format = (enum report_format)output->format;
    struct report_style style = {.home = assignment->workspace.home, .reveal = output->reveal};
    if (output->audience == AUDIENCE_STAFF)
        style.program = as_user_knows("PAGELAB_SHOWN_PROGRAM", program_invocation_name);
    bool saved = output->folder == NULL ||
                 (save(results, FORMAT_JSON, &style, output->folder, error) &&
                  (format == FORMAT_JSON || save(results, format, &style, output->folder, error)));
    style.colour = report_wants_colour(STDOUT_FILENO);
    style.width = report_width(STDOUT_FILENO);
    OWNED_BUFFER text = {0};
    return report_write(results, format, &style, &text, error) && command_print(&text, error) &&
           saved;
}

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    struct grade_request request;
    struct output output = {0};
    OWNED_SUBMISSION submission = {0};
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_RESULTS results = {0};
    bool ok = read_output_options(arguments, &output, error) &&
              grade_options_read(arguments, &request, error) &&
              grade_options_open(arguments, &request, true, &assignment, error) &&
              intake_read(request.path, assignment.stub_folder, &submission, error) &&
              prepare_folder(output.folder, error);
    if (ok && option_text(arguments, "seed") != NULL &&
        !request_chooses_hidden(&request, &assignment.suite))
        command_warn("warning: --seed changes only hidden tests, and none of those runs here. To "
                     "try other workloads, use `pagelab explore --seed N`");
    if (ok) {
        request.path = as_user_knows("PAGELAB_SHOWN_PATH", request.path);
        request.progress = report_progress;
        OWNED_GRADING grading;
        grading_open(&grading, &assignment, &submission, &request, (struct runs){0});
        report_progress_begin();
        ok = grading_run(&grading, &results, error);
        report_progress_end();
    }
    if (!ok && output.audience == AUDIENCE_STUDENT)
        error_for_student(error);
    *status = results_blame(&results);
    return ok && deliver(&assignment, &results, &output, error);
}

COMMAND(.name = "grade", .position = 10, .run = run, .operands = {"PATH"},
        .summary = "Grades a submission: a folder, zip or tar.gz that holds student/.",
        .options = {
            {"format", "NAME",
             "text (the default), json, html, junit, gradescope, autolab or prairielearn"},
            {"out", "DIR", "also saves the report there, with results.json"},
            {"audience", "NAME", "staff, or student to withhold the hidden tests' details"},
            {"reveal", "WHEN", "when Gradescope shows hidden tests (default: after_published)"},
            {"fail-fast", NULL, "stop at the first test that fails"},
            GRADING_OPTIONS});
