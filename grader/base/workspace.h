/* Where the grader finds its own files, keeps what it has built, and does its scratch work. */
#pragma once

#include "base/error.h"

#include <stdint.h>

struct workspace {
    char *home;    /* holds skeleton/, grader/ and tests/: the checkout, or PREFIX/share/pagelab */
    char *cache;   /* private to this user; trimmed when the last workspace that uses it closes */
    char *scratch; /* gone when the command ends, however it ends */
    int cache_hold;
    uint64_t cache_limit; /* bytes, from PAGELAB_CACHE_MIB */
};

/* PAGELAB_HOME, PAGELAB_CACHE and TMPDIR override the folders. Call it once, before any fork. */
bool workspace_open(struct workspace *workspace, struct error *error);
void workspace_close(struct workspace *workspace);

/* Removes the scratch folder, once no worker is left. Safe in a signal handler. */
void workspace_sweep(void);

/* A new, empty folder in the scratch folder. The caller frees the name. */
char *workspace_folder(const struct workspace *workspace, const char *purpose, struct error *error);

#define OWNED_FOLDER __attribute__((cleanup(folder_discard))) char *
void folder_discard(char **path); /* removes it and frees the name */
