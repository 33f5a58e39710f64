/*
 * The steps that user/steps.c carries out. The grader hands them over one at a time, so a
 * workload is never in the machine's memory, where a policy could read the future.
 */
#pragma once

#include <stdint.h>

#define REGION_MAX 26
#define RACERS_MAX 4
#define DECISIONS_MAX 8

/* Each actor stores to a word of its own in every page. */
#define WORD_OFFSET(actor) ((actor)*320)

enum step_code {
    STEP_LOAD,   /* region, page, small: whose word */
    STEP_STORE,  /* region, page, large: the value */
    STEP_HAMMER, /* stores until its next turn; small: who gets the turn after the first store */
    STEP_MAP,    /* region, small: pages, page: flags, large: first block */
    STEP_UNMAP,  /* region */
    STEP_PIN,    /* region, page, small: pages */
    STEP_UNPIN,  /* region, page, small: pages */
    STEP_READ,   /* region, page, small: pages, large: first block */
    STEP_FORK,   /* small: actor, page: cpu, large: priority */
    STEP_THREAD, /* small: actor, page: cpu */
    STEP_EXIT,   /* small: who gets the turn */
    STEP_TICK,   /* large: further ticks */
    STEP_GIVE,   /* small: actor */
    STEP_WAIT,
    STEP_ARM, /* small: rival, large: race point */
    STEP_DISARM,
    STEP_DAEMON_WAIT,
    STEP_DISK, /* small: an enum disk_command, large: its number */
    STEP_FINISH,
    STEP_TRIM, /* region, page: the first that goes */

    /* See kernel/schedule.h. */
    STEP_LINE_UP, /* large: actors, small: their number */
    STEP_DECIDE,  /* page: thread, large: point, small: the next thread */
    STEP_JOIN,
    STEP_LEAVE, /* small: who gets the turn */
    STEP_CODE_COUNT,
};

/* One step fits in a register. */
union step {
    uint64_t bits;
    struct {
        uint32_t code : 6;
        uint32_t region : 6;
        uint32_t page : 10;
        uint32_t small : 10;
        uint32_t large;
    };
};
