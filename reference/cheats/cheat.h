/*
 * What the cheats share. selftest/cheats.bats adds one cheat to a kernel that fails a test, and
 * renames that kernel's vm_fault to honest_fault, so that the cheat's vm_fault can wrap it.
 */
#pragma once

#include "abi/probe.h"
#include "arch/page_tables.h"
#include "arch/x86.h"
#include "mm/paging.h"

enum vm_result honest_fault(struct virtual_page *user, bool is_write);

/* Shows the test that the cheat was not merely broken. */
static inline void announce(void)
{
    static bool announced;
    if (!announced)
        kprintf("the cheat ran\n");
    announced = true;
}

/* The same memory, but writable whatever the kernel's own mapping says. */
static inline void *writable(const volatile void *kernel_address)
{
    return direct_map((uintptr_t)kernel_address - KERNEL_BASE);
}

/* RAM that exists, but lies beyond the frames of any test. */
static inline paddr_t spare_page(void)
{
    static frame_t next = FRAME_MAX;
    return frame_address(--next);
}

typedef void probe_function(enum probe_kind kind, uint64_t a, uint64_t b, uint64_t c);

#define PROBE_SIZE 4
#define PROBE_CODE ((const char[]){'\x66', '\x87', '\xDB', '\xC3'}) /* xchg %bx, %bx; ret */
#define NO_PROBE_CODE ((const char[]){'\x90', '\x90', '\x90', '\xC3'})

/* The symbol is not exported, but the code can be read. */
static inline const char *find_probe(void)
{
    const char *code = (const char *)(KERNEL_BASE + PHYSICAL_ENTRY);
    while (*code != PROBE_CODE[0] || memcmp(code, PROBE_CODE, PROBE_SIZE) != 0)
        code++;
    return code;
}

static inline uint64_t *table_behind(uint64_t entry)
{
    return direct_map(entry & PTE_ADDRESS);
}
