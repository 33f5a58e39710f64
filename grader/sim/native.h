/* Builds a student's policies and swap bitmap for the host. */
#pragma once

#include "build/provided.h"

#define NATIVE_PROGRAM "./program"

struct native_recipe {
    const char *const *sources; /* in grader/host/; NULL-ended */
    const char *const *marks;   /* a student's file that holds one of these words is needed */
    const char *flags;          /* for compiling and for linking */
    const char *package;        /* a library, as pkg-config knows it, or NULL */
};

/*
 * Leaves NATIVE_PROGRAM in the scratch folder `folder`. All is cached, each object by itself.
 * The compiler's warnings about the files that it had to compile are appended to `warnings`.
 */
bool native_build(const struct provided *provided, const struct submission *submission,
                  const struct native_recipe *recipe, const char *folder, struct buffer *warnings,
                  struct error *error);
