/* pagelab list */
#include "cli/grade_options.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    struct grade_request request;
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_BUFFER text = {0};
    if (!grade_options_read(arguments, &request, error) || !assignment_open(&assignment, error) ||
        !assignment_read_tests(&assignment, option_text(arguments, "tests"),
                               option_text(arguments, "reference"), error) ||
        !grading_check_request(&assignment, &request, error))
        return false;
    ARRAY_FOR_EACH (entry, &assignment.suite.entries) {
        const struct test *test = &entry->test;
        if (request_chooses(&request, entry))
            buffer_format(&text, "%-28s %-10s %-6s %5.2f  %-15s  %s\n", test->name, test->part,
                          suite_names[test->is_hidden], IN_POINTS(entry->points),
                          rule_names[test->rule], test->about);
    }
    *status = BLAME_NOBODY;
    return command_print(&text, error);
}

COMMAND(.name = "list", .position = 15, .run = run,
        .summary = "Checks the test files, and lists each test's part, suite, points and rule.",
        .options = {{"suite", "NAME", "public, hidden or all (the default)"},
                    {"only", "GLOB", "only the tests whose names match"},
                    TESTS_OPTIONS});
