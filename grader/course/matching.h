/* Whose a submission is, among the members of a roster. */
#pragma once

#include "course/handins.h"

struct match {
    ARRAY(size_t) members; /* indexes into the roster; none if it matches nobody */
    bool is_by_id;         /* the course system's id is the roster's */
    char *doubt;           /* or NULL */
};

/* One for each sender. */
struct match *matches_find(const struct handins *handins, const struct roster *roster);
void matches_free(struct match *matches, size_t count);
