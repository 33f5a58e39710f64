/* The kernel's threads that are on no CPU. Once the run is over, each is a thread of GDB too. */
#pragma once

#include "machine/bochs.h"

#define FIRST_SLEEPER 0x100 /* GDB's id for kernel thread 0; the CPUs are 1 and up */

struct sleepers {
    /* Addresses in the kernel, from gdb/debug.gdb. */
    uint64_t alive_at[THREAD_MAX], context_at[THREAD_MAX], stack_top_at[CPU_MAX];

    bool is_listed[THREAD_MAX];
    struct registers registers[THREAD_MAX];
};

void sleepers_list(struct sleepers *sleepers, struct bochs *bochs);

/* NULL unless this id of GDB's is listed. */
const struct registers *sleepers_find(const struct sleepers *sleepers, uint64_t id);
