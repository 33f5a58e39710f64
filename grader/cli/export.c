/* pagelab export */
#include "course/export.h"
#include "cli/grade_options.h"
#include "explain/words.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    const char *target = option_text(arguments, "out");
    OWNED_ASSIGNMENT assignment = {0};
    OWNED_BUFFER text = {0};
    size_t count = 0;
    if (target == NULL)
        return fail(error, BLAME_INPUT, "export needs --out DIR");
    if (!assignment_open(&assignment, error) ||
        !assignment_read_tests(&assignment, option_text(arguments, "tests"),
                               option_text(arguments, "reference"), error) ||
        !export_sources(arguments->operands[0], assignment.stub_folder, target, &count, error))
        return false;
    *status = BLAME_NOBODY;
    buffer_format(&text,
                  "Exported %s. In %s, run one of:\n"
                  "  java -jar jplag.jar -l c --bc base submissions\n"
                  "  moss -l c -d $(printf -- '-b %%s ' base/*) submissions/*/*\n",
                  words_amount(count, "submission").text, target);
    return command_print(&text, error);
}

COMMAND(.name = "export", .position = 52, .run = run, .operands = {"FOLDER"},
        .summary = "Lays out the sources of a batch for JPlag and MOSS: FOLDER is its --out.",
        .options = {{"out", "DIR", "for base/ and submissions/ (required)"}, TESTS_OPTIONS});
