#include "debug/scout.h"

#include <inttypes.h>

/* A hit is known to within one short slice. */
#define SHORT_SLICE_TICKS 400

/* The end of the settings' page is mapped as code, and unused. */
#define SPARE_CODE (KERNEL_BASE + PHYSICAL_IMAGE - 16)

enum { VECTOR_INVALID_OPCODE = 6, FLAG_INTERRUPTS = 0x200 };

static bool observe_nothing(void *context, const struct event *event, const struct witness *witness)
{
    (void)context, (void)event, (void)witness;
    return true;
}

/* One that is in the kernel with interrupts off, and so does just as it is told. */
static bool find_quiet_cpu(struct bochs *bochs, uint32_t *cpu, uint64_t *position)
{
    for (*cpu = 0; *cpu < bochs->cpus; ++*cpu) {
        struct registers registers;
        bochs_registers(bochs, *cpu, &registers);
        *position = registers.values[RIP];
        if (*position >= KERNEL_BASE && !(registers.values[FLAGS] & FLAG_INTERRUPTS))
            return true;
    }
    return false;
}

bool scout_can_start(struct machine *machine, const struct addresses *breakpoints)
{
    uint32_t cpu;
    uint64_t position;
    /* A user page may be anywhere, or nowhere yet. */
    ARRAY_FOR_EACH (address, breakpoints)
        if (*address - KERNEL_BASE - PHYSICAL_ENTRY >= PHYSICAL_BSS - PHYSICAL_ENTRY)
            return false;
    return machine->bochs.tick == 0 || find_quiet_cpu(&machine->bochs, &cpu, &position);
}

/*
 * Bochs keeps decoded instructions, and does not notice what its debugger writes. INVD makes it
 * forget them and changes nothing else, and no time passes while one CPU runs alone.
 */
static bool forget_decoded_code(struct bochs *bochs)
{
    static const uint8_t invd[] = {0x0F, 0x08};
    uint32_t cpu;
    uint64_t position;
    struct registers after;
    if (!find_quiet_cpu(bochs, &cpu, &position))
        return false;
    bochs_write_virtual(bochs, cpu, SPARE_CODE, invd, sizeof invd);
    bochs_select(bochs, cpu);
    bochs_ask(bochs, "set rip=%#" PRIx64 "\ns %u 1\n", (uint64_t)SPARE_CODE, cpu);
    bochs_registers(bochs, cpu, &after);
    bochs_ask(bochs, "set rip=%#" PRIx64 "\n", position);
    return after.values[RIP] == SPARE_CODE + sizeof invd;
}

static void dismiss(struct scout *scout)
{
    machine_stop(scout->machine);
    scout->machine = NULL;
}

void scout_start(struct scout *scout, const struct history *history, uint64_t tick,
                 const struct addresses *breakpoints)
{
    static const uint8_t invalid_opcode = 0x06;
    struct error ignored;
    struct observer observer = {.observe = observe_nothing};
    scout->machine = history_replay(history, observer, tick, &ignored);
    if (scout->machine == NULL)
        return;
    struct bochs *bochs = &scout->machine->bochs;
    ARRAY_FOR_EACH (address, breakpoints)
        bochs_write_virtual(bochs, 0, *address, &invalid_opcode, 1);
    if (tick > 0 && !forget_decoded_code(bochs))
        dismiss(scout);
}

static bool may_have_hit(const struct stops *stops)
{
    for (size_t i = 0; i < stops->exception_count; i++)
        if (i == EXCEPTIONS_MAX || stops->exceptions[i].vector == VECTOR_INVALID_OPCODE)
            return true;
    return false;
}

void scout_look_ahead(struct scout *scout)
{
    struct machine *machine = scout->machine;
    uint64_t end = machine->bochs.tick + LONG_SLICE_TICKS;
    while (machine->bochs.tick < end) {
        struct stops stops;
        machine_approach(machine, machine->bochs.tick + SHORT_SLICE_TICKS, &stops);
        if (machine_is_over(machine) || may_have_hit(&stops)) {
            dismiss(scout);
            return;
        }
        scout->clear_until = machine->bochs.tick;
    }
}

void scout_stop(struct scout *scout)
{
    dismiss(scout);
    scout->clear_until = 0;
}
