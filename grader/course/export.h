/* A graded class's sources, laid out for JPlag and MOSS. */
#pragma once

#include "base/error.h"

#include <stddef.h>

/* Writes TARGET/base/ and TARGET/submissions/NAME/, once for each team. Counts those in `*count`.
 */
bool export_sources(const char *folder, const char *stub_folder, const char *target, size_t *count,
                    struct error *error);
