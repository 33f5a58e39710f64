/* Extended regular expressions that ignore letter case. Declare one static: it is compiled once. */
#pragma once

#include "base/memory.h"

#include <regex.h>
#include <stdbool.h>

struct pattern {
    const char *expression;
    bool is_compiled;
    regex_t compiled;
};

/* On a match, `groups`, unless NULL, gets the match and then each group; an unused one is "". */
bool pattern_match(struct pattern *pattern, const char *text, struct strings *groups);
