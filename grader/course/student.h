/* All that is done for one student: intake, grading if need be, and their files in --out. */
#pragma once

#include "course/trial.h"

/* The student's row, with no status yet. */
struct row student_row(const struct student *student);

/*
 * Fills in the row. It stays without a status if tests must run and `may_boot` is off. False only
 * if the store cannot be written, which no other student would fare better with.
 */
bool student_grade(const struct class_grading *class, const struct student *student,
                   struct row *row, struct error *error);

void row_set_error(struct row *row, const char *message);
