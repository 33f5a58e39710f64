/* pagelab merge */
#include "course/store/merge.h"
#include "base/workspace.h"
#include "cli/command.h"
#include "course/summary.h"

static bool run(const struct arguments *arguments, enum blame *status, struct error *error)
{
    const char *folder = option_text(arguments, "out");
    if (folder == NULL)
        return fail(error, BLAME_INPUT, "merge needs --out DIR");
    struct workspace workspace;
    OWNED_MANIFEST manifest = {0};
    bool ok = workspace_open(&workspace, error) &&
              merge_run(arguments->operands[0], folder, workspace.home, &manifest, error);
    workspace_close(&workspace);
    if (!ok)
        return false;
    OWNED_BUFFER text = {0};
    *status = summary_describe(folder, &manifest, &text);
    return command_print(&text, error);
}

COMMAND(.name = "merge", .position = 51, .run = run, .operands = {"FOLDER"},
        .summary = "Joins the shards of a batch: FOLDER holds the --out of each.",
        .options = {{"out", "DIR", "for the grades and reports of the whole class (required)"}});
