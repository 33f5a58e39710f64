/* A process's memory: an address space holds mappings, and a mapping a run of virtual pages. */
#pragma once

#include "kernel/lock.h"
#include "mm/coremap.h"

struct mapping { /* NOLINT(*.Padding): yours first, then the kernel's */
    uint32_t id; /* below MAPPING_MAX */
    struct address_space *space;
    vaddr_t base;
    uint32_t page_count;
    struct virtual_page *pages;

    /* For the provided kernel. */
    uint32_t flags, label;
    volatile bool awaits_superpage; /* it has asked for one, and nothing has touched it yet */
    uint64_t *table;
    struct list_link link;
};

/* The kernel changes the volatile fields atomically, so you may read them with no lock. */
struct address_space {           /* NOLINT(*.Padding): yours first, then the kernel's */
    uint32_t id;                 /* below SPACE_MAX, in the order of creation */
    volatile uint32_t size;      /* the virtual pages in its mappings */
    uint32_t priority;           /* at least 1; higher deserves more frames */
    volatile uint64_t time;      /* its own virtual time: the ticks that it has raised */
    volatile uint32_t suspended; /* nonzero between space_suspend and space_resume */

    /* For the provided kernel. */
    paddr_t root_table;
    struct list mappings;
    uint32_t loaded_on; /* a bit for each CPU */
    uint32_t threads;
    uint32_t lock;
    vaddr_t on_fault;
};

/*
 * Whether the CPU may hold TLB entries of the space. An idle CPU keeps the last space loaded.
 * Ask after changing the PTE: a CPU that loads the space later starts with an empty TLB,
 * unless it has tags (mm/tags.h).
 */
bool space_is_loaded(const struct address_space *space, unsigned cpu);

/* Load control: a suspended process's threads stop when they next leave the kernel. */
void space_suspend(struct address_space *space);
void space_resume(struct address_space *space);

/* For the scheduler, with interrupts off. */
void space_load(struct address_space *space);
