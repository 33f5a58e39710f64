/* Submissions that are the same apart from comments and layout. */
#pragma once

#include "course/store/manifest.h"

/* Of the code in all files that differ from the stubs, whatever they are called. Empty if none
 * does. */
struct digest copies_hash(const struct submission *submission, const struct submission *stubs);

/* A line of names for each group of such students. A team is no group by itself. */
struct strings copies_find(const struct manifest *manifest);
