/* In a handout, a bad test file is the student's own, and must not keep the others from running. */
#pragma once

#include "run/assignment.h"

/* As assignment_read_tests, but there each such file is only left out, with one of the `warnings`.
 */
bool home_tests_read(struct assignment *assignment, const char *tests_folder,
                     const char *reference_folder, struct error *error);
