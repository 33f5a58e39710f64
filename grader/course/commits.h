/* Reads the history of a student's git repository. Nothing of its hooks or settings is used. */
#pragma once

#include "base/workspace.h"
#include "course/handins.h"
#include "intake/intake.h"

struct commit {
    char hash[65];
    time_t time; /* a moment: when it was committed, as the student's machine says */
};

struct repository {
    char *folder;                 /* a scratch copy of its objects and references */
    ARRAY(struct commit) commits; /* HEAD and its ancestors, the latest first */
    bool is_shallow;
};

#define OWNED_REPOSITORY __attribute__((cleanup(repository_close))) struct repository

/* A repository that git cannot read is BLAME_INPUT. */
bool repository_open(const struct workspace *workspace, const struct handins *handins, char *path,
                     struct repository *repository, struct error *error);
bool repository_read(const struct repository *repository, const char *hash, const char *stub_folder,
                     struct submission *submission, struct error *error);
void repository_close(struct repository *repository);
