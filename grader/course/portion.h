/* Reads one student's submission out of a class's download, with nothing unpacked to disk. */
#pragma once

#include "course/roster.h"
#include "intake/intake.h"

/*
 * What intake refuses is BLAME_INPUT. If the download itself cannot be read, the student is not at
 * fault: that is BLAME_HOST.
 */
bool portion_read(const struct roster *roster, const struct student *student,
                  const char *stub_folder, struct submission *submission, struct error *error);
