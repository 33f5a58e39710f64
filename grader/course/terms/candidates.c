#include "course/terms/candidates.h"

#include <stdlib.h>

/* Of commits, only the last of each period can be the best: a push is not a hand-in. */
static void keep_those_that_count(const struct terms *terms, const struct member *member,
                                  struct candidates *candidates)
{
    struct candidate *all = candidates->all.items;
    size_t total = candidates->total = candidates->all.count;
    size_t open = 0;
    size_t timely = 0;
    while (open < total && terms_cut_off(terms, member, all[open].time))
        open++;
    while (timely < total && terms_periods(terms, member, all[timely].time) > 0)
        timely++;
    size_t first = candidates->later = timely < total && !terms->takes_best ? timely
                                       : open < total                       ? open
                                                                            : 0;
    size_t kept = 1;
    all[0] = all[first];
    for (size_t i = first + 1; terms->takes_best && open < total && i < total; i++)
        if (all[i].commit == NULL || terms_periods(terms, member, all[i].time) <
                                         terms_periods(terms, member, all[kept - 1].time))
            all[kept++] = all[i];
    candidates->all.count = kept;
}

bool candidates_find(const struct workspace *workspace, const struct handins *handins,
                     const struct student *student, const struct terms *terms,
                     struct candidates *candidates, struct error *error)
{
    const struct attempt *last = student_attempt(student);
    /* A course system or the roster knows better than git when an upload came. */
    bool is_dated_by_git = student->platform == NULL && last->time == 0;
    bool asks_git = last->repository != NULL &&
                    (is_dated_by_git ? terms_due(terms, student->member) != 0 || last->work == 0
                                     : last->work == 0 && student->attempts.count == 1);
    if (asks_git && !repository_open(workspace, handins, last, &candidates->repository, error))
        return false;
    candidates->is_dated_by_git = asks_git && is_dated_by_git;
    ARRAY_FOR_EACH (commit, &candidates->repository.commits)
        if (is_dated_by_git || candidates->all.count == 0)
            ARRAY_PUSH(&candidates->all,
                       (struct candidate){is_dated_by_git ? commit->time : last->time, last,
                                          commit->hash.hex});
    for (size_t i = student->attempts.count; !asks_git && i-- > 0;)
        ARRAY_PUSH(&candidates->all, (struct candidate){student->attempts.items[i].time,
                                                        .attempt = &student->attempts.items[i]});
    if (candidates->all.count > 0)
        keep_those_that_count(terms, student->member, candidates);
    return true;
}

void candidates_free(struct candidates *candidates)
{
    free(candidates->all.items);
    repository_close(&candidates->repository);
}
