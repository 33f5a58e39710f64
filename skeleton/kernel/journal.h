/* The kernel's side of abi/journal.h. Outside a checked build, nothing is written down. */
#pragma once

#include "abi/journal.h"
#include "kernel/config.h"

#include <stddef.h>

/* In a function that student/ calls, this is put down to the line that called. */
#define JOURNAL(kind, object) JOURNAL_SIZED(kind, &(object), sizeof(__typeof__(object)))

#define JOURNAL_SIZED(kind, address, size)                                                     \
    (__builtin_expect(boot_config.checked, 0)                                                  \
         ? journal_add(JOURNAL_##kind, (uintptr_t)(address), size, __builtin_frame_address(0)) \
         : (void)0)

/* `frame` is the stack frame of the function that was called. */
void journal_add(enum journal_kind kind, uintptr_t address, size_t size, const uintptr_t *frame);
void journal_add_operand(int64_t operand);
