#include "run/request.h"

#include "base/text.h"

#include <fnmatch.h>
#include <string.h>

const char *const suite_choice_names[] = {"all", "public", "hidden", NULL};

bool run_chooses(const struct run_request *request, const struct suite_entry *entry)
{
    const struct test *test = &entry->test;
    if (entry->is_dropped || request->suite == (test->is_hidden ? SUITE_PUBLIC : SUITE_HIDDEN))
        return false;
    OWNED char *globs = copy_string(request->only != NULL ? request->only : "*");
    for (char *rest = globs; rest != NULL;)
        if (fnmatch(text_trim(strsep(&rest, ",")), test->name, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

bool run_chooses_hidden(const struct run_request *request, const struct suite *suite)
{
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (entry->test.is_hidden && run_chooses(request, entry))
            return true;
    return false;
}

bool run_is_whole(const struct run_request *request, const struct suite *suite)
{
    const struct run_request whole = {.suite = request->suite};
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (run_chooses(&whole, entry) && !run_chooses(request, entry))
            return false;
    return true;
}
