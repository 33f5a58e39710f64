/* Which of a student's attempts or commits can count under the course's terms. */
#pragma once

#include "course/git/commits.h"
#include "course/terms/terms.h"

struct candidate {
    time_t time;
    const struct attempt *attempt;
    const char *commit; /* its hash, or NULL */
};

struct candidates {
    ARRAY(struct candidate) all;  /* the latest first; one, unless the best counts */
    size_t total, later;          /* attempts or commits in all, and after the first candidate */
    struct repository repository; /* open only if the candidates are commits */
    bool is_dated_by_git;
};

#define OWNED_CANDIDATES __attribute__((cleanup(candidates_free))) struct candidates

/* The student must have an attempt. Fails as repository_open does. */
bool candidates_find(const struct workspace *workspace, const struct handins *handins,
                     const struct student *student, const struct terms *terms,
                     struct candidates *candidates, struct error *error);
void candidates_free(struct candidates *candidates);
