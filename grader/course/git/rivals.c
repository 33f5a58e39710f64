#include "course/git/rivals.h"

#include "base/counts.h"
#include "course/copies.h"

#include <stdlib.h>

enum { BRANCHES_MAX = 50 };

struct search {
    const struct repository *repository;
    const struct terms *terms;
    const struct member *member;
    const struct commit *held; /* by the branch at the deadline, or NULL */
    struct counts passed;      /* the hashes of the rivals and of their ancestors */
    rival_list *rivals;
};

static bool is_in_time(const struct search *search, time_t time)
{
    return terms_periods(search->terms, search->member, time) == 0;
}

/* NULL, or why a commit with a late date may have been made in time. */
static const char *doubt_date(const struct search *search, const struct commit *commit)
{
    time_t now = time(NULL);
    if (is_in_time(search, commit->written))
        return "which was written in time but rebased or amended later";
    if (commit->time > now + DAY && !is_in_time(search, now))
        return "whose date lies in the future";
    return NULL;
}

/* `place` says where the commits that lead to `tip` are. */
static bool search_from(struct search *search, const struct commit_hash *tip, const char *place,
                        struct error *error)
{
    commit_list commits = {0};
    bool ok = repository_list(search->repository, tip,
                              search->held != NULL ? &search->held->hash : NULL, &commits, error);
    ARRAY_FOR_EACH (commit, &commits) {
        bool is_timely = is_in_time(search, commit->time);
        const char *cause = is_timely ? place : doubt_date(search, commit);
        bool is_passed = counts_of(&search->passed, commit->hash.hex) > 0;
        if (!is_passed && cause != NULL)
            ARRAY_PUSH(search->rivals,
                       (struct rival){commit->hash,
                                      format_string("commit %.12s, %s,", commit->hash.hex, cause)});
        counts_add(&search->passed, commit->hash.hex, cause != NULL);
        /* Only the last commit of a line is a rival, but a late merge ends two lines. */
        bool is_merge = commit->parents[1].hex[0] != '\0';
        for (size_t i = 0; i < COUNT_OF(commit->parents); i++)
            counts_add(&search->passed, commit->parents[i].hex,
                       is_timely || (!is_merge && (is_passed || cause != NULL)));
    }
    free(commits.items);
    return ok;
}

static bool check_branch_count(const struct repository *repository, struct error *error)
{
    return repository->branches.count <= BRANCHES_MAX ||
           fail(error, BLAME_INPUT, "it has more than %d branches, and any may hold the work",
                BRANCHES_MAX);
}

/* Whether it is such as origin/main for main: what the server had when it was last asked. */
static bool is_upstream(const struct branch *branch, const char *own)
{
    const char *slash = strchr(branch->name, '/');
    return branch->is_remote && slash != NULL && strcmp(slash + 1, own) == 0;
}

bool rivals_find(const struct repository *repository, const struct terms *terms,
                 const struct member *member, bool any_branch, rival_list *rivals,
                 struct error *error)
{
    struct search search = {repository, terms, member, .rivals = rivals};
    for (size_t i = 0; search.held == NULL && i < repository->commits.count; i++)
        if (is_in_time(&search, repository->commits.items[i].time))
            search.held = &repository->commits.items[i];
    /* After `git pull`, what the server held is the merge's second parent, as a side branch is. */
    const struct commit_hash *head = &repository->commits.items[0].hash;
    const char *own = repository->copy.head_branch;
    any_branch |= own == NULL;
    bool ok = search_from(&search, head, "which was made in time but merged later", error) &&
              (!any_branch || check_branch_count(repository, error));
    ARRAY_FOR_EACH (branch, &repository->branches) {
        OWNED char *place = format_string("which is on the branch %s", branch->name);
        if (strcmp(branch->tip.hex, head->hex) != 0 && (any_branch || is_upstream(branch, own)))
            ok = ok && search_from(&search, &branch->tip, place, error);
    }
    counts_free(&search.passed);
    return ok;
}

void rivals_free(rival_list *rivals)
{
    ARRAY_FOR_EACH (rival, rivals)
        free(rival->cause);
    free(rivals->items);
}

bool rivals_check_clock(const struct repository *repository, const struct terms *terms,
                        const struct member *member, const char *hash, struct error *error)
{
    commit_list commits = {0};
    bool ok = true;
    ARRAY_FOR_EACH (commit, &repository->commits)
        if (terms_due(terms, member) != 0 && strcmp(commit->hash.hex, hash) == 0)
            ok = repository_list(repository, &commit->hash, NULL, &commits, error);
    ARRAY_FOR_EACH (older, &commits) {
        time_t time = commits.items[0].time;
        if (ok && (older->time > time + DAY ||
                   terms_periods(terms, member, older->time) > terms_periods(terms, member, time)))
            ok = fail(error, BLAME_INPUT,
                      "a clock was wrong: commit %.12s is built on commit %.12s, which has the "
                      "later date %s",
                      hash, older->hash.hex, instant_show(older->time).text);
    }
    free(commits.items);
    return ok;
}

static bool check_tip(const struct repository *repository, const char *place, const char *hash,
                      const char *stub_folder, const struct submission *stubs, struct error *error)
{
    OWNED_SUBMISSION tip = {0};
    if (!repository_read(repository, hash, stub_folder, &tip, error))
        return error->blame == BLAME_SUBMISSION || fail_within(error, "%s may hold work", place);
    return copies_hash(&tip, stubs).hex[0] == '\0' ||
           fail(error, BLAME_INPUT, "%s holds work, in commit %.12s", place, hash);
}

bool rivals_check_no_work(const struct repository *repository, const char *stub_folder,
                          const struct submission *stubs, struct error *error)
{
    OWNED_COUNTS seen = {0};
    bool ok = check_branch_count(repository, error);
    ARRAY_FOR_EACH (branch, &repository->branches) {
        OWNED char *place = format_string("the branch %s", branch->name);
        ok = ok && (counts_of(&seen, branch->tip.hex) > 0 ||
                    check_tip(repository, place, branch->tip.hex, stub_folder, stubs, error));
        counts_add(&seen, branch->tip.hex, 1);
    }
    const char *head = repository->commits.items[0].hash.hex;
    return ok && (counts_of(&seen, head) > 0 ||
                  check_tip(repository, "HEAD", head, stub_folder, stubs, error));
}
