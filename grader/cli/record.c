/* pagelab record */
#include "cli/grade_options.h"
#include "run/reference_runs.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    *status = BLAME_NOBODY;
    return assignment_open(&assignment, error) &&
           assignment_read_tests(&assignment, option_text(arguments, "tests"),
                                 option_text(arguments, "reference"), error) &&
           reference_runs_record(&assignment, arguments->operands[0], error);
}

COMMAND(.name = "record", .position = 80, .run = run, .operands = {"DIR"},
        .summary = "Records the reference's results on the public tests, for the handout.",
        .options = {TESTS_OPTIONS});
