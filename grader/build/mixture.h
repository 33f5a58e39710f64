/* A kernel of some pieces of a submission, and the reference's version of the rest. */
#pragma once

#include "build/kernel.h"
#include "build/solution.h"

/*
 * They meet as objects, and only at the hooks: no source of the submission is compiled beside the
 * reference's, and its code can name nothing of that. The reference's version of a piece under test
 * is not in the kernel. An error of the submission's may quote the reference, so it is never shown.
 */
bool mixture_build(const struct solution *own, const struct solution *reference,
                   const bool is_own[PIECE_COUNT], const char *policy, struct kernel *kernel,
                   struct error *error);
