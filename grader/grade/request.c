#include "grade/request.h"

#include "base/text.h"

#include <fnmatch.h>
#include <string.h>

const char *const suite_choice_names[] = {"all", "public", "hidden", NULL};

bool request_chooses(const struct grade_request *request, const struct suite_entry *entry)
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

bool request_chooses_hidden(const struct grade_request *request, const struct suite *suite)
{
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (entry->test.is_hidden && request_chooses(request, entry))
            return true;
    return false;
}

bool request_is_whole(const struct grade_request *request, const struct suite *suite)
{
    const struct grade_request whole = {.suite = request->suite};
    ARRAY_FOR_EACH (entry, &suite->entries)
        if (request_chooses(&whole, entry) && !request_chooses(request, entry))
            return false;
    return true;
}
