/*
 * Steps and continues. All CPUs always move together, one instruction each per tick, exactly as in
 * grading, even when GDB asks for one thread alone.
 */
#pragma once

#include "debug/scout.h"
#include "debug/watches.h"
#include "machine/bridge.h"

struct order {
    uint32_t cpu;
    bool is_step;
    uint64_t start, end; /* a step goes on while the CPU is in this range */
    bool is_alone;       /* GDB believes that the other CPUs stand still, and must hear of none */
};

enum halt_reason {
    HALT_STEPPED,
    HALT_BREAKPOINT,
    HALT_WATCHPOINT,
    HALT_INTERRUPTED,
    HALT_OVER,
};

struct halt {
    enum halt_reason reason;
    uint32_t cpu;
    uint64_t watched;
};

/* A hit that GDB could not be told of before its CPU moved on. */
struct late_hit {
    struct halt halt;
    struct registers registers;
};

struct motion {
    struct machine *machine;
    const struct history *history;
    const struct bridge *bridge;
    struct addresses breakpoints;
    struct watches watches;
    uint64_t stubs_start, stubs_end; /* arch/entry.S */

    struct cpu_state {
        uint64_t position;
        bool is_reported; /* GDB has heard of a stop at `position` */
        uint64_t watched; /* it has just written there, and GDB has not heard */
        bool is_behind;   /* GDB has heard of a late hit, and is shown `shown` */
        struct registers shown;
    } cpus[CPU_MAX];
    ARRAY(struct late_hit) late_hits;
};

/* Stops the last machine, if there was one, and goes on with this one. */
void motion_take(struct motion *motion, struct machine *machine);
void motion_free(struct motion *motion);

void motion_set_breakpoint(struct motion *motion, uint64_t address, bool on);
struct halt motion_follow(struct motion *motion, const struct order *order);

/* As GDB is to see them. */
struct registers motion_registers(struct motion *motion, uint32_t cpu);
