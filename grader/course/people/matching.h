/* Whose a submission is, among the members of a roster. Only what is certain counts as a match. */
#pragma once

#include "course/download/handins.h"
#include "course/people/directory.h"

struct match {
    member_list members;    /* none if it matches nobody for certain */
    member_list candidates; /* then those whose it may be */
    char *doubt;            /* and NULL, or why that is not certain */
    bool is_by_team;        /* it bears the name of their team or group, and not their own */
    bool may_be_shared;     /* it is one member's but lacks their name, as a group's upload does */
    bool is_second;         /* it seems to be the candidate's, who has another upload */
};

struct matches {
    ARRAY(struct match) all;  /* one for each sender */
    enum id_kind system_kind; /* of the ids in the download */
    bool are_numbers_its;     /* the roster's numbers of no stated kind are of that kind too */
};

#define OWNED_MATCHES __attribute__((cleanup(matches_free))) struct matches

struct matches matches_find(const student_list *senders, const struct roster *roster);
void matches_free(struct matches *matches);
