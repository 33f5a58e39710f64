/*
 * Copies a student's git repository out of the download, in whatever form it was kept. Only objects
 * and branches are taken: no hooks, no settings, and nothing from outside the download.
 */
#pragma once

#include "course/download/handins.h"

#define GIT_COPY_BUNDLE "repository.bundle"

struct git_copy {
    char *folder;      /* a bare repository in the scratch folder */
    char *head_branch; /* NULL if HEAD names none, as when it is detached */
    bool is_bundle;    /* the folder holds GIT_COPY_BUNDLE, which git must still unpack */
    bool is_shallow;   /* it lacks old commits */
    bool is_partial;   /* it may lack files of any commit */
    bool borrows;      /* objects from a repository elsewhere */
};

/* Fills `copy->folder`, which must exist. A repository that cannot be copied is BLAME_INPUT. */
bool git_copy_make(const struct handins *handins, const struct attempt *attempt,
                   struct git_copy *copy, struct error *error);
