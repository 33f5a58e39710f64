/* A kernel of those pieces of a submission that compile and link. */
#pragma once

#include "build/kernel.h"
#include "build/solution.h"

/*
 * If the whole submission builds, the solution stays empty. Otherwise each piece that is left out
 * has its failure there: a policy is then missing from the kernel, and the bitmap is the stub.
 * If the pager has a failure, there is no kernel. False if not even that much can be told.
 */
bool kernel_salvage(const struct provided *provided, const struct submission *submission,
                    struct solution *solution, struct kernel *kernel, struct error *error);
