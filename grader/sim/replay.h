/* Runs a reference string under Bochs. */
#pragma once

#include "build/kernel.h"
#include "sim/experiment.h"

/*
 * Fills in the run from the machine's evidence, and appends what the kernel printed to `console`.
 * A broken rule is BLAME_SUBMISSION; the run then has the counts up to there.
 */
bool replay_run(const struct provided *provided, const struct kernel *kernel,
                const struct experiment *experiment, struct paging_run *run, struct buffer *console,
                struct error *error);
