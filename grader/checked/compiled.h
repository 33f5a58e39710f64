/* What the journal cannot tell of a checked build, read from its compiled code when it is needed.
 */
#pragma once

#include "checked/debug_info.h"
#include "machine/job.h"

struct compiled {
    const struct machine_job *job;
    bool has_entries;
    entry_list entries;
    bool has_failed; /* a tool has failed, so no answer counts */
    struct error error;
};

/* Whether it has an atomic instruction that calls no hook of the journal, as from inline assembly.
 */
bool compiled_has_unseen_locks(struct compiled *compiled);

/* See debug_info_is_volatile. `context` is the struct compiled. */
bool compiled_is_volatile(void *context, uint32_t address);

/* See debug_info_open_arrays. */
uint32_t compiled_open_arrays(struct compiled *compiled);

void compiled_free(struct compiled *compiled);
