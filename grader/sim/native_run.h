/* Runs what native_build made, in the sandbox. */
#pragma once

#include "base/sandbox.h"

/*
 * sandbox_run for a program in the job's folder, which may be mounted noexec. A program that hangs
 * or passes a limit is the submission's fault.
 */
bool native_run(const struct sandbox_job *job, struct buffer *output,
                struct sandbox_outcome *outcome, struct error *error);
