/*
 * What GDB's scripts need to know and cannot find in the machine's memory, they read at addresses
 * that no machine has. The top byte chooses a region.
 */
#pragma once

#include "abi/layout.h"

enum region {
    REGION_RUN = 0x70, /* debug/window.c answers for this one */
    REGION_TLB,        /* plus a CPU: by user address, an entry in the form of a PTE */
    REGION_TRIGGER = REGION_TLB + CPU_MAX, /* gdb/checks.gdb knows the order within these two */
    REGION_PAGE,                           /* by id */
    REGION_ZEROS,
};

#define REGION_SHIFT 56
