/* The names in a submission's POLICY() lines, read from the text so that no code has to run. */
#pragma once

#include "intake/intake.h"

/* Sorted. A name that hides behind a macro is missed, so use these for messages, not to refuse. */
void policy_names_find(const struct submission *submission, struct strings *names);

/* Whether the file, which may be NULL, has a POLICY() of that name; with no name, of any. */
bool policy_is_in(const struct source_file *file, const char *policy);

bool policy_names_include(const struct submission *submission, const char *policy);

/* Returns false, with an error that lists the names there are. */
bool policy_names_refuse(const struct submission *submission, const char *policy,
                         struct error *error);
