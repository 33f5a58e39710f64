#include "base/pattern.h"

#include <stdlib.h>

bool pattern_match(struct pattern *pattern, const char *text, struct strings *groups)
{
    regmatch_t found[16];
    if (!pattern->is_compiled &&
        regcomp(&pattern->compiled, pattern->expression, REG_EXTENDED | REG_ICASE) != 0)
        abort();
    pattern->is_compiled = true;
    size_t count = groups != NULL ? pattern->compiled.re_nsub + 1 : 0;
    if (count > COUNT_OF(found) || regexec(&pattern->compiled, text, count, found, 0) != 0)
        return false;
    for (size_t i = 0; i < count; i++)
        strings_add(groups, "%.*s", found[i].rm_eo - found[i].rm_so,
                    found[i].rm_so < 0 ? "" : text + found[i].rm_so);
    return true;
}
