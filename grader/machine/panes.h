/*
 * What GDB's scripts need to know and cannot find in the machine's memory, they read at addresses
 * that no machine has. The top byte chooses a pane.
 */
#pragma once

#include "abi/layout.h"

enum pane {
    PANE_RUN = 0x70,               /* debug/window.c answers for this one */
    PANE_TLB,                      /* plus a CPU: by user address, an entry in the form of a PTE */
    PANE_CUE = PANE_TLB + CPU_MAX, /* gdb/checks.gdb knows the order within these two */
    PANE_PAGE,                     /* by id */
    PANE_ZEROS,
};

#define PANE_SHIFT 56
