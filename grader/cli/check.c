/* pagelab check */
#include "sim/check.h"
#include "base/text.h"
#include "cli/grading.h"
#include "sim/policy_names.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_STRINGS policies = {0};
    OWNED_BUFFER report = {0};
    OWNED_SUBMISSION stubs = {0};
    OWNED_SUBMISSION submission = {0};
    if (!assignment_open(&assignment, error) ||
        !sources_read(assignment.stub_folder, "", "*.c", &stubs, error) ||
        !grading_read_submission(arguments->operands[0], &assignment, &submission, error))
        return false;
    policy_names_find(&stubs, &policies); /* the assignment asks for those that have stubs */
    bool passed = false;
    bool ok = check_run(&assignment.provided, &submission, &policies, &report, &passed, error);
    *status = passed ? BLAME_NOBODY : BLAME_SUBMISSION;

    OWNED char *clean = text_clean(buffer_text(&report), report.size);
    buffer_clear(&report);
    buffer_add_text(&report, clean);
    return command_print(&report, error) && ok;
}

COMMAND(.name = "check", .position = 22, .run = run, .operands = {"PATH"},
        .summary = "Unit-tests the policies and the swap bitmap on the host, with sanitizers.");
