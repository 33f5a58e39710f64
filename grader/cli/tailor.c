/* pagelab tailor */
#include "handout/tailor.h"
#include "base/files.h"
#include "base/text.h"
#include "cli/grade_options.h"
#include "suite/dropping.h"
#include "suite/ini_file.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    OWNED_ASSIGNMENT assignment = {0};
    OWNED char *reference = format_string("%s/reference", arguments->operands[0]);
    *status = BLAME_NOBODY;
    if (folder_exists(reference))
        return fail(error, BLAME_INPUT,
                    "%s holds the reference, so it is no handout; use `make handout`",
                    arguments->operands[0]);
    if (!assignment_open(&assignment, error) ||
        !assignment_read_tests(&assignment, option_text(arguments, "tests"),
                               option_text(arguments, "reference"), error))
        return false;
    OWNED char *path = format_string("%s/ASSIGNMENT.md", arguments->operands[0]);
    OWNED_BUFFER page = {0};
    if (!text_read(path, INI_FILE_LIMIT, &page, error))
        return false;
    ARRAY_FOR_EACH (part, &assignment.suite.rubric.parts) {
        OWNED char *mark = format_string("<!--points public %s-->", part->name);
        if (part->dropped && !part_is_gone(&assignment.suite, part->name))
            command_warn("warning: all other parts build on the part %s, so its text and stubs "
                         "stay, with no points",
                         part->name);
        else if (!part->dropped && strstr(buffer_text(&page), mark) == NULL)
            command_warn("warning: ASSIGNMENT.md does not give the points of the part %s; add its "
                         "row to the table, with %s",
                         part->name, mark);
    }
    return tailor_handout(arguments->operands[0], &assignment, error);
}

COMMAND(.name = "tailor", .position = 81, .run = run, .operands = {"DIR"},
        .summary = "Takes the dropped parts out of a copy of the handout, for `make handout`.",
        .options = {TESTS_OPTIONS});
