#include "grade/home_tests.h"

#include "base/files.h"
#include "run/reference_runs.h"

/* What would otherwise show only once the test is under way. */
static bool can_run(const struct assignment *assignment, const struct test *test,
                    struct error *error)
{
    OWNED char *program = NULL;
    return (test->program_source == NULL || program_build(&assignment->provided, test->program_name,
                                                          test->program_source, &program, error)) &&
           reference_runs_are_at_hand(assignment, test, error);
}

static bool can_run_all(struct assignment *assignment, struct error *error)
{
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        if (!entry->is_dropped && !can_run(assignment, &entry->test, error)) {
            assignment->suite.culprit = entry->test.path;
            return false;
        }
    }
    return true;
}

bool home_tests_read(struct assignment *assignment, const char *tests_folder,
                     const char *reference_folder, struct error *error)
{
    bool ok = assignment_read_tests(assignment, tests_folder, reference_folder, error);
    OWNED char *recorded = format_string("%s/expected", assignment->tests_folder);
    OWNED char *hidden = format_string("%s/hidden", assignment->tests_folder);
    OWNED_STRINGS left_out = {0};
    /* The staff's grader must never pass a test over. */
    if (!folder_exists(recorded) || folder_exists(hidden))
        return ok;
    while (!ok || !can_run_all(assignment, error)) {
        if (assignment->suite.culprit == NULL || error->blame != BLAME_INPUT)
            return false;
        strings_add(&left_out, "%s", assignment->suite.culprit);
        strings_add(&assignment->warnings, "a test is left out: %s", error->message);
        ok = assignment_read_suite(assignment, &left_out, error);
    }
    return true;
}
