#include "debug/sleepers.h"

#include "machine/recorder.h"

static uint64_t read_number(struct bochs *bochs, uint64_t address, size_t size)
{
    uint64_t number = 0;
    return bochs_read_virtual(bochs, 0, address, (uint8_t *)&number, size) ? number : 0;
}

/* In ring 3 the stack pointer does not tell, but the stack for the next trap does. */
static uint32_t find_running(const struct sleepers *sleepers, struct bochs *bochs, uint32_t cpu)
{
    struct registers registers;
    bochs_registers(bochs, cpu, &registers);
    uint32_t thread = thread_of_stack(registers.values[RSP]);
    return thread != THREAD_UNKNOWN
               ? thread
               : thread_of_stack(read_number(bochs, sleepers->stack_top_at[cpu], sizeof(uint64_t)));
}

/* The order is that of struct context in kernel/thread.h. */
static bool read_context(struct bochs *bochs, uint64_t context, struct registers *registers)
{
    static const enum register_name order[] = {R15, R14, R13, R12, RBX, RBP, RIP};
    uint64_t saved[COUNT_OF(order)];
    if (!bochs_read_virtual(bochs, 0, context, (uint8_t *)saved, sizeof saved))
        return false;
    registers->values[RSP] = context + sizeof saved;
    for (size_t i = 0; i < COUNT_OF(order); i++)
        registers->values[order[i]] = saved[i];
    return true;
}

void sleepers_list(struct sleepers *sleepers, struct bochs *bochs)
{
    bool is_running[THREAD_UNKNOWN + 1] = {false};
    for (uint32_t cpu = 0; cpu < bochs->cpus; cpu++)
        is_running[find_running(sleepers, bochs, cpu)] = true;
    for (uint32_t thread = 0; thread < THREAD_MAX; thread++)
        sleepers->is_listed[thread] =
            !is_running[thread] && read_number(bochs, sleepers->alive_at[thread], sizeof(bool)) &&
            read_context(bochs, read_number(bochs, sleepers->context_at[thread], sizeof(uint64_t)),
                         &sleepers->registers[thread]);
}

const struct registers *sleepers_find(const struct sleepers *sleepers, uint64_t id)
{
    uint64_t thread = id - FIRST_SLEEPER;
    return thread < THREAD_MAX && sleepers->is_listed[thread] ? &sleepers->registers[thread] : NULL;
}
