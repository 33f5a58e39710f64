/* Reads the history of a student's git repository. */
#pragma once

#include "base/workspace.h"
#include "course/git/git_copy.h"
#include "intake/intake.h"

enum { COMMITS_MAX = 10000 }; /* in one list */

struct commit_hash {
    char hex[65];
};

/* Its times are what the student's machine says. */
struct commit {
    struct commit_hash hash;
    struct commit_hash parents[2]; /* the first two; empty if it has fewer */
    time_t time;                   /* when it was committed */
    time_t written;                /* earlier than that after a rebase or an amendment */
};

typedef ARRAY(struct commit) commit_list;

struct branch {
    char *name; /* such as "main" or "origin/main" */
    struct commit_hash tip;
    bool is_remote;
};

struct repository {
    struct git_copy copy;
    ARRAY(struct branch) branches;
    commit_list commits; /* what HEAD's branch has held: its tip, then each first parent */
    char *doubt;         /* NULL, or why a person should look whatever the score is */
};

#define OWNED_REPOSITORY __attribute__((cleanup(repository_close))) struct repository

/*
 * Here and below, what git cannot read is BLAME_INPUT. A git that is missing or killed, or a full
 * disk, is BLAME_HOST.
 */
bool repository_open(const struct workspace *workspace, const struct handins *handins,
                     const struct attempt *attempt, struct repository *repository,
                     struct error *error);

/* Adds all ancestors of `tip` that `known`, unless NULL, lacks. No parent comes before a child. */
bool repository_list(const struct repository *repository, const struct commit_hash *tip,
                     const struct commit_hash *known, commit_list *commits, struct error *error);

/* A commit that holds no source and no archive at all is BLAME_SUBMISSION. */
bool repository_read(const struct repository *repository, const char *hash, const char *stub_folder,
                     struct submission *submission, struct error *error);
void repository_close(struct repository *repository);
