#include "handout/tailor.h"

#include "base/counts.h"
#include "base/files.h"
#include "base/pattern.h"
#include "base/text.h"
#include "handout/excerpt.h"
#include "intake/names.h"
#include "run/stubs.h"
#include "suite/ini_file.h"

#include <unistd.h>

static bool tailor_page(const char *folder, const char *name, const struct suite *suite,
                        struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED_BUFFER page = {0};
    if (!text_read(path, INI_FILE_LIMIT, &page, error))
        return false;
    OWNED char *text = excerpt_make(buffer_text(&page), suite, error);
    return text != NULL ? file_write(path, text, strlen(text), error)
                        : fail_within(error, "%s", name);
}

static void remove_in(const char *folder, const char *name)
{
    OWNED char *path = ini_find(folder, name);
    unlink(path);
}

static bool tailor_stubs(const char *top, const struct assignment *assignment, struct error *error)
{
    OWNED char *folder = format_string("%s/skeleton/student", top);
    OWNED_SUBMISSION kept = stubs_narrow(&assignment->provided, &assignment->suite);
    ARRAY_FOR_EACH (stub, &assignment->provided.stubs.files)
        remove_in(folder, stub->name);
    OWNED char *optional = format_string("%s/skeleton/optional", top);
    OWNED char *shorter = format_string("%s/skeleton/shorter", top);
    folder_remove(optional);
    folder_remove(shorter);
    return sources_write(&kept, folder, "", error);
}

/* A test that is gone must not be named by `needs`. */
static bool tailor_needs(const char *path, const struct suite *suite, const struct test *test,
                         struct error *error)
{
    static struct pattern key = {.expression = "^[ \t]*needs[ \t]*[=:]"};
    OWNED_BUFFER kept = {0};
    OWNED_BUFFER old = {0};
    OWNED_BUFFER text = {0};
    bool is_whole = true;
    ARRAY_FOR_EACH (name, &test->needs) {
        is_whole &= !suite_find(suite, *name)->is_dropped;
        if (!suite_find(suite, *name)->is_dropped)
            buffer_format(&kept, " %s", *name);
    }
    if (is_whole || !text_read(path, INI_FILE_LIMIT, &old, error))
        return is_whole;
    for (char *rest = old.data; rest != NULL && *rest != '\0';) {
        const char *line = strsep(&rest, "\n");
        if (!pattern_match(&key, line, NULL))
            buffer_format(&text, "%s\n", line);
        else if (TAKE(kept.size) > 0)
            buffer_format(&text, "needs =%s\n", kept.data);
    }
    return file_write(path, text.data, text.size, error);
}

static bool tailor_tests(const char *tests, const struct suite *suite, struct error *error)
{
    OWNED char *folder = ini_find(tests, "public");
    OWNED_COUNTS users = {0}; /* of each file beside the tests, the public tests that stay */
    ARRAY_FOR_EACH (entry, &suite->entries) {
        const struct test *test = &entry->test;
        OWNED char *path = format_string("%s/%s", folder, name_last_part(test->path));
        if (test->is_hidden)
            continue;
        counts_add(&users, name_last_part(test->path), !entry->is_dropped);
        if (test->program_name != NULL)
            counts_add(&users, name_last_part(test->program_name), !entry->is_dropped);
        ARRAY_FOR_EACH (script, &test->scripts)
            counts_add(&users, name_last_part(script->name), !entry->is_dropped);
        if (!entry->is_dropped && !tailor_needs(path, suite, test, error))
            return false;
    }
    ARRAY_FOR_EACH (file, &users.all)
        if ((*file)->number == 0)
            remove_in(folder, (*file)->name);
    return true;
}

/* Each part's section runs from its heading to the next one. */
static bool tailor_rubric(const char *tests, const struct suite *suite, struct error *error)
{
    static struct pattern heading = {.expression = "^[ \t]*\\[ *(part[ _]+([^] ]+))?"};
    OWNED char *path = ini_find(tests, "rubric.ini");
    OWNED_BUFFER old = {0};
    OWNED_BUFFER text = {0};
    bool is_kept = true;
    if (!text_read(path, INI_FILE_LIMIT, &old, error))
        return false;
    for (char *rest = old.data; rest != NULL && *rest != '\0';) {
        const char *line = strsep(&rest, "\n");
        OWNED_STRINGS parts = {0};
        if (pattern_match(&heading, line, &parts)) {
            is_kept = true;
            ARRAY_FOR_EACH (part, &suite->rubric.parts)
                is_kept &= !part->dropped || strcasecmp(part->name, parts.items[2]) != 0;
        }
        if (is_kept)
            buffer_format(&text, "%s\n", line);
    }
    return file_write(path, text.data, text.size, error);
}

bool tailor_handout(const char *folder, const struct assignment *assignment, struct error *error)
{
    const struct suite *suite = &assignment->suite;
    OWNED char *docs = format_string("%s/docs", folder);
    OWNED char *tests = format_string("%s/tests", folder);
    OWNED_STRINGS pages = {0};
    bool ok = folder_list(docs, "*.md", &pages, error) &&
              tailor_page(folder, "ASSIGNMENT.md", suite, error);
    ARRAY_FOR_EACH (page, &pages)
        ok = ok && tailor_page(docs, *page, suite, error);
    return ok && tailor_stubs(folder, assignment, error) && tailor_tests(tests, suite, error) &&
           tailor_rubric(tests, suite, error);
}
