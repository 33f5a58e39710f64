/* Says who waits for whom in a kernel that is stuck. */
#pragma once

#include "machine/job.h"

/* From the lines "waits: ..." of gdb/explain.gdb. NULL if no thread waits for a lock or condition.
 */
char *waits_describe(const char *printed, const struct machine_job *job, const char *folder);
