/* The settings of one run. The grader places them in RAM before the first instruction. */
#pragma once

#include <stdint.h>

#define POLICY_NAME_SIZE 32
#define ARGUMENT_MAX 4
#define HOLD_AT_MAX 4

/* How frames are divided between processes. All but the first mean local replacement. */
enum allocation {
    ALLOCATION_GLOBAL,
    ALLOCATION_EQUAL,
    ALLOCATION_PROPORTIONAL,
    ALLOCATION_PRIORITY,
    ALLOCATION_FAULT_FREQUENCY,
};

/* When the kernel holds a CPU still; see kernel/race.h. The grader's GDB script fills it in. */
struct race_schedule {
    uint64_t seed;
    uint32_t hold_percent; /* of all race points */
    uint32_t hold_ticks;   /* the longest random hold */
    uint32_t answer_ticks; /* how long a CPU takes to notice a shootdown */
    uint32_t disk_ticks;   /* the longest extra delay of a transfer */
};

struct boot_config {
    uint64_t seed;
    uint32_t cpus;
    uint32_t frames;
    uint32_t swap_slots;
    char policy[POLICY_NAME_SIZE];
    uint32_t tau;           /* the working-set window, in ticks of a process's own time */
    uint32_t allocation;    /* an enum allocation */
    uint32_t initial_quota; /* page-fault frequency: the frames that a new process starts with, */
    uint32_t faults_low;    /* the faults per tick below which it loses one, */
    uint32_t faults_high;   /* and above which it gains one */
    uint32_t load_control;  /* nonzero: suspend a process when memory is overcommitted */
    uint32_t clean_low;     /* the daemon starts below this many free or clean frames, */
    uint32_t clean_high;    /* and stops at this many */
    uint32_t paged_program; /* nonzero: the program's code, data and stacks are paged too */
    uint64_t arguments[ARGUMENT_MAX]; /* for the program */
    struct race_schedule race;
    uint32_t refill_tlbs;          /* nonzero: see arch/tlb_refill.h */
    uint32_t start_time;           /* of each process's own time */
    uint32_t checked;              /* nonzero: student/ is a checked build; see journal.h */
    uint32_t hold_at[HOLD_AT_MAX]; /* the `where` of accesses that have raced, or 0 */
    uint32_t superpages;           /* nonzero: see mm/superpages.h */
    uint32_t tags; /* each CPU's pool; see mm/tags.h. With 0, every switch flushes */
};
