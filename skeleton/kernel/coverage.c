#include "abi/coverage.h"

#include "kernel/debug.h"

#include <stdint.h>

void __sanitizer_cov_trace_pc(void);

void __sanitizer_cov_trace_pc(void)
{
    uintptr_t bit = COVERAGE_BIT(CALLER);
    if (bit / 8 < COVERAGE_BYTES)
        __atomic_fetch_or((uint8_t *)(DIRECT_MAP + PHYSICAL_COVERAGE) + bit / 8, 1U << bit % 8,
                          __ATOMIC_RELAXED);
}
