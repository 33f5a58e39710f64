/* Turns the address of a kernel's variable into its name. */
#pragma once

#include "build/kernel.h"

struct variable {
    uint64_t address, size;
    char *name, *file;
    char *layout; /* GDB's, once it has been asked for */
};

/* Set the first two; the rest is read when it is first needed. */
struct variables {
    const struct kernel *kernel;
    const char *folder; /* for scratch */
    bool are_read;
    ARRAY(struct variable) all;
};

#define OWNED_VARIABLES __attribute__((cleanup(variables_free))) struct variables

/*
 * Such as "states[3].busy". The submission's debugging data are
 * read by tools of their own, and can spoil only the name.
 */
char *variables_name(struct variables *variables, uint64_t address);

void variables_free(struct variables *variables);
