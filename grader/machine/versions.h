/* Which Bochs and GDB are installed. Each is asked once; the cache keeps the answer. */
#pragma once

#include "base/workspace.h"

struct version {
    char name[200]; /* as the program tells it */
    unsigned major;
};

/* Both fail for a program that the grader cannot drive, and say why. */
bool version_of_bochs(const struct workspace *workspace, struct version *version,
                      struct error *error);
bool version_of_gdb(const struct workspace *workspace, struct version *version,
                    struct error *error);
