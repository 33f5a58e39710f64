/*
 * Git does not record when a branch held which commit. Its first parents and their dates say so
 * most of the time. These are the cases in which they may not, and a person must decide.
 */
#pragma once

#include "course/git/commits.h"
#include "course/terms/terms.h"

/* A commit that may have been the branch's tip in time, although the first parents say otherwise.
 */
struct rival {
    struct commit_hash hash;
    char *cause; /* names the commit, as the subject of a sentence */
};

typedef ARRAY(struct rival) rival_list;
#define OWNED_RIVALS __attribute__((cleanup(rivals_free))) rival_list

/* Other branches count only with `any_branch`, or if HEAD is detached. Fails as git does. */
bool rivals_find(const struct repository *repository, const struct terms *terms,
                 const struct member *member, bool any_branch, rival_list *rivals,
                 struct error *error);
void rivals_free(rival_list *rivals);

/* These two fail with the cause of a doubt, or as git does. */

/* Whether the date of the commit agrees with those of its ancestors. */
bool rivals_check_clock(const struct repository *repository, const struct terms *terms,
                        const struct member *member, const char *hash, struct error *error);

/* Whether HEAD and each branch hold no more than the stubs. */
bool rivals_check_no_work(const struct repository *repository, const char *stub_folder,
                          const struct submission *stubs, struct error *error);
