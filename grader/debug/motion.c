#include "debug/motion.h"

#include <stdlib.h>
#include <string.h>

/* What a scout costs, in ticks that could be looked at singly: its start, then its replay. */
#define SCOUT_START_COST 3000
#define REPLAY_SPEEDUP 300

#define STUB_SIZE 16

/* The state of one order. */
struct journey {
    struct motion *motion;
    const struct order *order;
    struct addresses stops; /* the breakpoints, and where a step began */
    struct scout scout;
    uint64_t scout_due; /* the tick from which a scout pays */

    /* Of a step. */
    struct registers from;
    bool has_moved;
    bool is_diverted; /* by an interrupt, and not yet back at `from` */
};

static uint64_t *find_address(const struct addresses *addresses, uint64_t address)
{
    ARRAY_FOR_EACH (item, addresses)
        if (*item == address)
            return item;
    return NULL;
}

void motion_set_breakpoint(struct motion *motion, uint64_t address, bool on)
{
    uint64_t *found = find_address(&motion->breakpoints, address);
    if (on && found == NULL)
        ARRAY_PUSH(&motion->breakpoints, address);
    else if (!on && found != NULL)
        *found = motion->breakpoints.items[--motion->breakpoints.count];
}

void motion_take(struct motion *motion, struct machine *machine)
{
    machine_stop(motion->machine);
    motion->machine = machine;
    memset(motion->cpus, 0, sizeof motion->cpus);
    motion->late_hits.count = 0;
}

void motion_free(struct motion *motion)
{
    motion_take(motion, NULL);
    free(motion->breakpoints.items);
    free(motion->late_hits.items);
}

struct registers motion_registers(struct motion *motion, uint32_t cpu)
{
    struct registers registers = motion->cpus[cpu].shown;
    if (!motion->cpus[cpu].is_behind)
        bochs_registers(&motion->machine->bochs, cpu, &registers);
    return registers;
}

/* All in one request, since this is asked after every tick. */
static void read_positions(struct motion *motion)
{
    struct bochs *bochs = &motion->machine->bochs;
    for (uint32_t cpu = 1; cpu < bochs->cpus; cpu++)
        bochs_queue(bochs, "show \"cpu%u.RIP\"\n", cpu - 1);
    const char *reply = bochs_ask(bochs, "show \"cpu%u.RIP\"\n", bochs->cpus - 1);
    for (uint32_t cpu = 0; cpu < bochs->cpus && (reply = strstr(reply, "RIP = ")) != NULL; cpu++) {
        uint64_t position = 0;
        reply_parameter(reply++, "RIP", &position);
        motion->cpus[cpu].is_reported &= position == motion->cpus[cpu].position;
        motion->cpus[cpu].position = position;
    }
}

/* Ends early at a write to a watched address. */
static void advance(struct motion *motion, uint64_t tick)
{
    struct machine *machine = motion->machine;
    bool is_leap = tick > machine->bochs.tick + 1;
    bool wrote = false;
    while (!wrote && !machine_is_over(machine) && machine->bochs.tick < tick) {
        struct stops stops;
        machine_approach(machine, tick, &stops);
        for (uint32_t cpu = 0; cpu < machine->bochs.cpus; cpu++) {
            struct cpu_state *state = &motion->cpus[cpu];
            if (stops.cpus[cpu].reason == STOP_WRITE)
                state->watched = watches_find(&motion->watches, stops.cpus[cpu].address);
            state->is_reported &= !is_leap;
            wrote |= state->watched != 0;
        }
    }
    read_positions(motion);
}

/* An interrupt runs its stub's first instruction in the same tick; an exception does not. */
static bool was_interrupted(const struct journey *journey)
{
    const struct motion *motion = journey->motion;
    uint64_t size = motion->stubs_end - motion->stubs_start;
    uint64_t offset = motion->cpus[journey->order->cpu].position - motion->stubs_start;
    return offset < size && offset % STUB_SIZE != 0 &&
           journey->from.values[RIP] - motion->stubs_start >= size;
}

static void step(struct journey *journey)
{
    struct motion *motion = journey->motion;
    struct cpu_state *state = &motion->cpus[journey->order->cpu];
    journey->from = motion_registers(motion, journey->order->cpu);
    if (!state->is_behind)
        advance(motion, motion->machine->bochs.tick + 1);
    state->is_behind = false;
    journey->is_diverted = was_interrupted(journey);
    journey->has_moved = !journey->is_diverted;
    if (journey->is_diverted && find_address(&journey->stops, journey->from.values[RIP]) == NULL)
        ARRAY_PUSH(&journey->stops, journey->from.values[RIP]);
}

static void plan_scout(struct journey *journey)
{
    uint64_t tick = journey->motion->machine->bochs.tick;
    journey->scout_due = tick + SCOUT_START_COST + tick / REPLAY_SPEEDUP;
}

/* Moves on, as far as no breakpoint can be passed. */
static void run(struct journey *journey)
{
    struct motion *motion = journey->motion;
    struct scout *scout = &journey->scout;
    uint64_t tick = motion->machine->bochs.tick;
    if (journey->stops.count == 0) {
        advance(motion, tick + LONG_SLICE_TICKS);
    } else if (tick < scout->clear_until) {
        advance(motion, scout->clear_until);
        plan_scout(journey);
    } else if (scout->machine != NULL) {
        scout_look_ahead(scout);
    } else if (tick >= journey->scout_due && scout_can_start(motion->machine, &journey->stops)) {
        scout_start(scout, motion->history, tick, &journey->stops);
        plan_scout(journey);
    } else {
        advance(motion, tick + 1);
    }
}

/* Other threads of the same CPU may pass there meanwhile, each on a stack of its own. */
static void notice_return(struct journey *journey)
{
    struct motion *motion = journey->motion;
    uint32_t cpu = journey->order->cpu;
    if (motion->cpus[cpu].position != journey->from.values[RIP] ||
        motion_registers(motion, cpu).values[RSP] != journey->from.values[RSP])
        return;
    journey->is_diverted = false;
    motion->cpus[cpu].is_reported = true;
    scout_stop(&journey->scout);
}

/* GDB takes a breakpoint away while it steps one CPU past it, but it counts for the others. */
static bool find_hit(const struct journey *journey, uint32_t cpu, struct halt *halt)
{
    const struct motion *motion = journey->motion;
    const struct cpu_state *state = &motion->cpus[cpu];
    bool is_lifted = journey->order->is_alone && state->position == journey->from.values[RIP];
    *halt =
        (struct halt){state->watched != 0 ? HALT_WATCHPOINT : HALT_BREAKPOINT, cpu, state->watched};
    return state->watched != 0 ||
           (!state->is_reported &&
            (is_lifted || find_address(&motion->breakpoints, state->position) != NULL));
}

static void mark_reported(struct motion *motion, uint32_t cpu)
{
    motion->cpus[cpu].is_reported = true;
    motion->cpus[cpu].watched = 0;
}

static bool step_is_done(const struct journey *journey)
{
    const struct order *order = journey->order;
    uint64_t position = journey->motion->cpus[order->cpu].position;
    return journey->has_moved && (position < order->start || position >= order->end);
}

/* Another CPU's hit waits for at most one tick, so that its variables are still as they were. */
static bool must_halt_for(struct journey *journey, struct halt *halt)
{
    struct motion *motion = journey->motion;
    const struct order *order = journey->order;
    if (!order->is_alone || halt->cpu == order->cpu)
        return true;
    if (journey->is_diverted) {
        *halt = (struct halt){.reason = HALT_STEPPED, .cpu = order->cpu};
        return true;
    }
    struct late_hit late = {.halt = *halt};
    bochs_registers(&motion->machine->bochs, halt->cpu, &late.registers);
    if (order->is_step)
        ARRAY_PUSH(&motion->late_hits, late);
    mark_reported(motion, halt->cpu);
    return false;
}

static bool must_halt(struct journey *journey, struct halt *halt)
{
    struct motion *motion = journey->motion;
    uint32_t own = journey->order->cpu;
    *halt = (struct halt){.reason = HALT_OVER, .cpu = own};
    if (machine_is_over(motion->machine))
        return true;
    halt->reason = HALT_STEPPED;
    if (step_is_done(journey) && motion->cpus[own].watched == 0)
        return true;
    for (uint32_t i = 0; i < motion->machine->bochs.cpus; i++)
        if (find_hit(journey, (own + i) % motion->machine->bochs.cpus, halt) &&
            must_halt_for(journey, halt))
            return true;
    *halt = (struct halt){.reason = HALT_INTERRUPTED, .cpu = own};
    return bridge_is_interrupted(motion->bridge);
}

static bool take_late_hit(struct motion *motion, struct halt *halt)
{
    while (motion->late_hits.count > 0) {
        struct late_hit late = motion->late_hits.items[0];
        memmove(motion->late_hits.items, motion->late_hits.items + 1,
                --motion->late_hits.count * sizeof late);
        if (late.halt.reason == HALT_BREAKPOINT &&
            find_address(&motion->breakpoints, late.registers.values[RIP]) == NULL)
            continue;
        motion->cpus[late.halt.cpu].is_behind = true;
        motion->cpus[late.halt.cpu].shown = late.registers;
        *halt = late.halt;
        return true;
    }
    return false;
}

static struct halt travel(struct journey *journey)
{
    struct motion *motion = journey->motion;
    const struct order *order = journey->order;
    struct halt halt;
    if (order->is_step) {
        journey->from = motion_registers(motion, order->cpu);
        motion->cpus[order->cpu].is_reported |= !motion->cpus[order->cpu].is_behind;
    }
    /* A CPU that is shown behind has taken its step already. */
    if (order->is_step && motion->cpus[order->cpu].is_behind)
        step(journey);
    for (uint32_t cpu = 0; cpu < CPU_MAX; cpu++)
        motion->cpus[cpu].is_behind &= order->is_alone && cpu != order->cpu;
    while (!must_halt(journey, &halt)) {
        if (order->is_step && !journey->is_diverted)
            step(journey);
        else
            run(journey);
        if (journey->is_diverted)
            notice_return(journey);
    }
    mark_reported(motion, halt.cpu);
    return halt;
}

struct halt motion_follow(struct motion *motion, const struct order *order)
{
    struct halt halt;
    if (!order->is_alone && take_late_hit(motion, &halt))
        return halt;
    struct journey journey = {.motion = motion, .order = order};
    struct bochs *bochs = &motion->machine->bochs;
    ARRAY_FOR_EACH (address, &motion->breakpoints)
        ARRAY_PUSH(&journey.stops, *address);
    if (bochs->tick > 0)
        plan_scout(&journey);
    read_positions(motion);
    watches_arm(&motion->watches, bochs, true);
    halt = travel(&journey);
    watches_arm(&motion->watches, bochs, false);
    scout_stop(&journey.scout);
    free(journey.stops.items);
    return halt;
}
