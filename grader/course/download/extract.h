/* Reads one student's submission out of a class's download. */
#pragma once

#include "course/download/handins.h"
#include "intake/intake.h"

/*
 * What intake refuses is BLAME_INPUT. If the download itself cannot be read, the student is not at
 * fault: that is BLAME_HOST.
 */
bool extract_submission(const struct handins *handins, const struct student *student,
                        const struct attempt *attempt, const char *stub_folder,
                        struct submission *submission, struct error *error);

/* Visits what lies at `path` in the download, by paths from there on. */
bool extract_walk(const struct handins *handins, char *path, const struct walk *walk,
                  struct error *error);
