/* From shrunk failures to findings, one for each cause, and from those to a folder of tests. */
#pragma once

#include "explore/exploration.h"
#include "intake/submission.h"
#include "suite/suite.h"

/* Where the outcome's rule was broken, such as "student/evict.c:42 in page_evict"; or "". */
char *discovery_locate(const struct outcome *outcome, const struct submission *submission);

/* Adds the failure of that run as a finding, unless one with the same cause is there. */
bool discoveries_add(struct exploration *exploration, const struct outcome *outcome, uint64_t run,
                     const struct submission *submission, struct error *error);

/* Fails if saving there would overwrite a rubric of somebody else's. */
bool discoveries_check_folder(const char *folder, struct error *error);

/* Writes a rubric and a public test for each finding. `command` is such as "pagelab debug .". */
bool discoveries_save(struct exploration *exploration, const struct suite *suite, const char *part,
                      const char *folder, const char *command, struct error *error);
