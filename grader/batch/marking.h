/* All that is done for one student: intake, grading if need be, and the student's files in --out.
 */
#pragma once

#include "batch/roster.h"
#include "score/grade.h"

struct marking {
    struct grader *grader;
    struct grade_request request;
    const struct roster *roster;
    const char *folder; /* of the store */
    const char *basis;  /* see store.h */
    bool may_boot;
};

/* The student's row, with no status yet. */
json_t *marking_row(const struct student *student);

/*
 * Fills in the row. It stays without a status if tests must run and `may_boot` is off. False only
 * if the store cannot be written, which no other student would fare better with.
 */
bool marking_mark(const struct marking *marking, const struct student *student, json_t *row,
                  struct error *error);

void marking_set_error(json_t *row, const char *message);
