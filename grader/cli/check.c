/* pagelab check */
#include "sim/check.h"
#include "base/text.h"
#include "build/policy_names.h"
#include "cli/grade_options.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_STRINGS policies = {0};
    OWNED_BUFFER report = {0};
    OWNED_SUBMISSION submission = {0};
    if (!assignment_open(&assignment, error) ||
        !grade_options_submission(arguments->operands[0], &assignment, &submission, error))
        return false;
    /* The assignment asks for those that have stubs. */
    policy_names_find(&assignment.provided.stubs, &policies);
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
