/* Builds a student's policies and swap bitmap for the host. */
#pragma once

#include "build/provided.h"
#include "sandbox/sandbox.h"

#define NATIVE_PROGRAM "./program"

struct native_recipe {
    const char *const *sources; /* in sim/harness/; NULL-ended */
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

/*
 * sandbox_run for a program in the job's folder, which may be mounted noexec. A program that hangs
 * or passes a limit is the submission's fault.
 */
bool native_run(const struct sandbox_job *job, struct buffer *output,
                struct sandbox_outcome *outcome, struct error *error);
