#include "run/look_up.h"

#include "base/files.h"
#include "base/text.h"
#include "build/policy_names.h"
#include "build/solution.h"
#include "suite/ini_file.h"

#include <stdlib.h>
#include <string.h>

static bool look_up_files(struct test *test, const struct test_sources *sources,
                          struct error *error)
{
    const char *policy = test->machine.boot.policy;
    if (test->files.count > 0)
        memset(test->is_about, 0, sizeof test->is_about);
    ARRAY_FOR_EACH (name, &test->files) {
        const struct source_file *file = submission_find(sources->stubs, *name);
        file = file != NULL ? file : submission_find(sources->optional_stubs, *name);
        file = file != NULL ? file : submission_find(sources->reference, *name);
        if (file == NULL || !text_ends_with(*name, ".c"))
            return fail_at(error, test->path, test->files_line,
                           "\"%s\" is no .c file of %s/skeleton/student", *name, sources->home);
        if (policy_is_in(file, NULL) && !policy_is_in(file, policy))
            return fail_at(error, test->path, test->files_line,
                           "the test uses the policy %s, which is not in %s", policy, *name);
        test->is_about[piece_of_file(file)] = true;
    }
    return true;
}

/*
 * A script that is new or edited may read what an earlier run has left in its GDB, wherever it
 * lies. These are the first digits of what sha256sum prints for those that are known not to.
 */
static bool is_shipped(const struct buffer *text)
{
    static const char *const checksums[] = {
        "c9cc7301e5a00631c7c72057e18fef3f", /* fault-count.gdb */
        "dce45b0cc1b79466bbf6d852eb1549af", /* pinned-page.gdb */
        "761093506a9f5439e2107a7a313ac848", /* shootdown-order.gdb */
        NULL};
    struct hasher hasher = hasher_start();
    sha256_update(&hasher.context, text->size, (const uint8_t *)buffer_text(text));
    OWNED char *start = format_string("%.32s", hasher_finish(&hasher).hex);
    return name_index(checksums, start) >= 0;
}

static bool look_up_script(struct test *test, struct script *script, const char *home,
                           struct error *error)
{
    OWNED char *shipped = format_string("%s/grader/gdb/checks", home);
    OWNED_BUFFER text = {0};
    script->path = test_find_beside(test, script->name);
    if (!file_exists(script->path)) {
        free(script->path);
        script->path = ini_find(shipped, script->name);
    }
    if (!file_exists(script->path))
        return fail_at(error, test->path, script->line,
                       "the script \"%s\" is neither beside the test nor in %s", script->name,
                       shipped);
    if (!text_read(script->path, INI_FILE_LIMIT, &text, error))
        return false;
    script->text = copy_string(buffer_text(&text));
    script->is_shipped = is_shipped(&text);
    test->hash = DIGEST({.text = test->hash.hex}, {.text = script->text});
    return true;
}

/* For the project's own tests, which show what the shipped scripts find by themselves. */
static void leave_to_scripts(struct test *test)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (demand, &test->demands)
        if (demand->is_proof)
            test->demands.items[kept++] = *demand;
    test->demands.count = kept;
    test->victims = VICTIMS_ANY;
    test->rules_off = 1U << RULE_FAULT_COUNT | 1U << RULE_SHOOTDOWN_ORDER | 1U << RULE_PINNED_PAGE;
    test->hash = DIGEST({.text = test->hash.hex}, {.number = test->rules_off});
}

bool test_look_up(struct test *test, const struct test_sources *sources, struct error *error)
{
    ARRAY_FOR_EACH (script, &test->scripts)
        if (!look_up_script(test, script, sources->home, error))
            return false;
    if (test->scripts.count > 0 && getenv("PAGELAB_SCRIPTS_ALONE") != NULL)
        leave_to_scripts(test);
    return look_up_files(test, sources, error);
}
