/* The program behind every test that is written as steps: each actor asks for one, and does it. */
#include "abi/step.h"
#include "user/user.h"

#define STORES_PER_LOOK 16

static uint64_t regions[REGION_MAX];
static bool notes_uses;

static void run_actor(unsigned actor);

/* Counts upwards in one word, checking each load, until it is this actor's turn again. */
static uint64_t hammer(uint64_t address, union step step, uint64_t *value)
{
    *value = step.large;
    enum vm_result result = try_store(address, *value);
    give_turn(step.small);
    while (result == VM_OK && !system_call(SYS_TURN_READY, 0, 0, 0, 0)) {
        for (unsigned i = 0; i < STORES_PER_LOOK && result == VM_OK; i++) {
            uint64_t found = *value;
            result = try_load(address, &found);
            CHECK_EQUAL(found, *value);
            if (result == VM_OK)
                result = try_store(address, ++*value);
        }
    }
    return result;
}

static uint64_t run_step(unsigned actor, union step step, uint64_t *value)
{
    uint64_t page = regions[step.region] + (uint64_t)step.page * PAGE_SIZE;
    if (notes_uses && step.code <= STEP_HAMMER)
        system_call(SYS_NOTE_USE, page, 0, 0, 0);
    switch ((enum step_code)step.code) {
    case STEP_LOAD:
        return try_load(page + WORD_OFFSET((uint64_t)step.small), value);
    case STEP_STORE:
        return try_store(page + WORD_OFFSET((uint64_t)actor), step.large);
    case STEP_HAMMER:
        return hammer(page + WORD_OFFSET((uint64_t)actor), step, value);
    case STEP_MAP:
        regions[step.region] = system_call(SYS_MAP, step.small, step.page, step.region, step.large);
        return regions[step.region] != 0 ? VM_OK : VM_BAD_ADDRESS;
    case STEP_UNMAP:
        return system_call(SYS_UNMAP, page, 0, 0, 0);
    case STEP_TRIM:
        return system_call(SYS_TRIM, page, 0, 0, 0);
    case STEP_PIN:
        return system_call(SYS_PIN, page, step.small, 0, 0);
    case STEP_UNPIN:
        return system_call(SYS_UNPIN, page, step.small, 0, 0);
    case STEP_READ:
        return system_call(SYS_READ, page, step.small, step.large, 0);
    case STEP_FORK:
        return system_call(SYS_FORK, step.small, step.page, step.large, 0);
    case STEP_THREAD:
        return system_call(SYS_THREAD, step.small, step.page, (uintptr_t)run_actor, 0);
    case STEP_EXIT:
        exit_actor(step.small);
    case STEP_TICK:
        return system_call(SYS_TICK, step.large, 0, 0, 0);
    case STEP_GIVE:
        return system_call(SYS_TURN_GIVE, step.small, 0, 0, 0);
    case STEP_WAIT:
        return system_call(SYS_TURN_WAIT, 0, 0, 0, 0);
    case STEP_ARM:
        return system_call(SYS_RACE_ARM, step.small, step.large, 0, 0);
    case STEP_DISARM:
        return system_call(SYS_RACE_END, 0, 0, 0, 0);
    case STEP_DAEMON_WAIT:
        return system_call(SYS_DAEMON_WAIT, 0, 0, 0, 0);
    case STEP_DISK:
        return system_call(SYS_DISK, step.small, step.large, 0, 0);
    case STEP_LINE_UP:
        return system_call(SYS_LINE_UP, step.large, step.small, 0, 0);
    case STEP_DECIDE:
        return system_call(SYS_DECIDE, step.page, step.large, step.small, 0);
    case STEP_JOIN:
        return system_call(SYS_JOIN, 0, 0, 0, 0);
    case STEP_LEAVE:
        return system_call(SYS_LEAVE, step.small, 0, 0, 0);
    default:
        return VM_OK;
    }
}

static void run_actor(unsigned actor)
{
    uint64_t result = VM_OK;
    uint64_t value = 0;
    for (;;) {
        union step step = {.bits = user_probe(PROBE_STEP, result, value, actor)};
        result = run_step(actor, step, &value);
        if (result == FORK_CHILD) {
            actor = step.small;
            result = VM_OK;
        }
    }
}

void program_main(uint64_t seed, const uint64_t *arguments)
{
    (void)seed;
    (void)arguments;
    system_call(SYS_ON_FAULT, (uintptr_t)access_failed, 0, 0, 0);
    notes_uses = system_call(SYS_NOTE_USE, 0, 0, 0, 0);
    run_actor(0);
}
