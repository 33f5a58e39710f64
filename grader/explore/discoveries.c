#include "explore/discoveries.h"

#include "base/files.h"
#include "base/record.h"
#include "base/text.h"
#include "explain/suspects.h"
#include "run/search.h"
#include "suite/ini_file.h"

#include <string.h>

#define RUBRIC_MARK "# pagelab explore has written this file, and may write it again.\n"

char *discovery_locate(const struct outcome *outcome, const struct submission *submission)
{
    const char *place = backtrace_student_place(&outcome->backtrace);
    if (place != NULL && !outcome->stack_misleads)
        return copy_string(place);
    return outcome->function[0] != '\0' ? suspect_function(outcome->function, submission)
                                        : copy_string("");
}

/*
 * One mistake shows in many places. A shrunk scenario has only the traits that its failure needs,
 * so one that needs all of another's, and breaks the same rule, tells nothing new.
 */
static bool share_a_cause(const struct discovery *one, const struct discovery *other)
{
    uint32_t common = one->traits & other->traits;
    bool are_nested = common == one->traits || common == other->traits;
    bool share_a_place =
        one->location != NULL && strcmp(one->location, or_empty(other->location)) == 0;
    return one->rule == other->rule ? are_nested || share_a_place : are_nested && share_a_place;
}

bool discoveries_add(struct exploration *exploration, const struct outcome *outcome, uint64_t run,
                     const struct submission *submission, struct error *error)
{
    OWNED_TEST test = {0};
    OWNED char *location = discovery_locate(outcome, submission);
    if (!search_read_test(outcome->scenario, &test, error))
        return false;
    /* Its name says what it holds, so that a later search cannot overwrite it with another. */
    struct discovery found = {
        .name = format_string("found-%s-%.6s", rule_names[outcome->rule], test.hash.hex),
        .file = copy_string(outcome->scenario),
        .location = location[0] != '\0' ? TAKE(location) : NULL,
        .rule = outcome->rule,
        .steps = (uint32_t)test.statements.count,
        .traits = outcome->traits & ~(1U << TRAIT_THREADS),
        .run = run};
    text_set(&found.message, "%s%s%s", outcome->message, outcome->waits != NULL ? " " : "",
             or_empty(outcome->waits));
    if (found.location != NULL)
        text_set(&found.message, "%s See %s.", found.message, found.location);
    strings_add_all(&found.backtrace, &outcome->backtrace);
    ARRAY_FOR_EACH (known, &exploration->findings) {
        if (!share_a_cause(known, &found))
            continue;
        struct discovery longer = found.steps < known->steps ? *known : found;
        found.run = known->run;
        *known = found.steps < known->steps ? found : *known;
        record_free(discovery_fields, &longer);
        return true;
    }
    ARRAY_PUSH(&exploration->findings, found);
    return true;
}

bool discoveries_check_folder(const char *folder, struct error *error)
{
    OWNED char *path = ini_find(folder, "rubric.ini");
    OWNED_BUFFER old = {0};
    if (file_exists(path) && !(text_read(path, INI_FILE_LIMIT, &old, error) &&
                               text_starts_with(buffer_text(&old), RUBRIC_MARK)))
        return fail(error, BLAME_INPUT,
                    "%s is the rubric of other tests; give --out a folder of its own", path);
    if (folder_save(folder, error))
        return true;
    error->blame = BLAME_INPUT;
    return false;
}

/* Every part is named, so that earlier findings in the folder still open and none is dropped. */
static bool save_rubric(const struct suite *suite, const char *scored, const char *folder,
                        struct error *error)
{
    OWNED char *path = format_string("%s/rubric.ini", folder);
    OWNED_BUFFER text = {0};
    buffer_add_text(&text,
                    RUBRIC_MARK "[rubric]\nformat = 1\ntitle = Findings of pagelab explore\n");
    ARRAY_FOR_EACH (part, &suite->rubric.parts)
        buffer_format(&text, "\n[part %s]\n%s", part->name,
                      part->dropped                     ? "dropped = yes\n"
                      : strcmp(part->name, scored) == 0 ? "public = 100\n"
                                                        : "public = 0\n");
    return file_save(path, text.data, text.size, error);
}

bool discoveries_save(struct exploration *exploration, const struct suite *suite, const char *part,
                      const char *folder, const char *command, struct error *error)
{
    ARRAY_FOR_EACH (finding, &exploration->findings) {
        OWNED char *path = format_string("%s/public/%s.test", folder, finding->name);
        OWNED_BUFFER replay = {0};
        if (!file_save(path, finding->file, strlen(finding->file), error))
            return false;
        buffer_format(&replay, "%s %s --tests ", command, finding->name);
        text_add_shell_word(&replay, folder);
        finding->replay = buffer_take(&replay);
    }
    return exploration->findings.count == 0 || save_rubric(suite, part, folder, error);
}
