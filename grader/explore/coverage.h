/* The lines of student/ that no run of the covered build has reached. */
#pragma once

#include "abi/coverage.h"
#include "build/kernel.h"

struct coverage {
    uint8_t digits[2 * COVERAGE_BYTES]; /* four bits each */
};

/* `reached` is an outcome's, and may be NULL. */
void coverage_add(struct coverage *coverage, const char *reached);

/* Adds such as "student/evict.c:41-43", sorted by file and line. */
bool coverage_list_unreached(const struct coverage *coverage, const struct workspace *workspace,
                             const struct kernel *kernel, struct strings *lines,
                             struct error *error);
