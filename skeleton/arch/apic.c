#include "arch/apic.h"

#include "abi/layout.h"
#include "arch/trap.h"
#include "arch/x86.h"

enum apic_register {
    APIC_END_OF_INTERRUPT = 0x0B0,
    APIC_SPURIOUS = 0x0F0,
    APIC_COMMAND = 0x300, /* writing it sends the interrupt */
    APIC_DESTINATION = 0x310,
    APIC_TIMER = 0x320,
    APIC_TIMER_COUNT = 0x380,
    APIC_TIMER_DIVIDER = 0x3E0,
};

enum {
    APIC_ENABLE = 0x100,
    TIMER_PERIODIC = 0x20000,
    DIVIDE_BY_ONE = 0xB,
    COMMAND_UNMASKABLE = 0x4400,
    COMMAND_INIT = 0x4500,
    COMMAND_STARTUP = 0x4600, /* the low byte is the page at which the CPU starts */
    TO_ALL_OTHERS = 0xC0000,
};

enum { PIC_FIRST = 0x20, PIC_SECOND = 0xA0, PIC_INITIALISE = 0x11, PIC_DONE = 0x20 };

static void apic_write(enum apic_register which, uint32_t value)
{
    *(volatile uint32_t *)(APIC_WINDOW + which) = value;
}

void apic_init(void)
{
    apic_write(APIC_SPURIOUS, APIC_ENABLE | VECTOR_SPURIOUS);
    apic_write(APIC_TIMER_DIVIDER, DIVIDE_BY_ONE);
    apic_write(APIC_TIMER, TIMER_PERIODIC | VECTOR_TIMER);
    apic_write(APIC_TIMER_COUNT, TIMER_PERIOD);
}

void apic_start_other_cpus(void)
{
    apic_write(APIC_COMMAND, TO_ALL_OTHERS | COMMAND_INIT);
    apic_write(APIC_COMMAND, TO_ALL_OTHERS | COMMAND_STARTUP | PHYSICAL_ROM >> PAGE_SHIFT);
}

static void send(unsigned cpu, uint32_t command)
{
    /* An interrupt handler that sent one between the two writes would change the destination. */
    bool enabled = interrupts_enabled();
    interrupts_disable();
    apic_write(APIC_DESTINATION, cpu << 24);
    apic_write(APIC_COMMAND, command);
    if (enabled)
        interrupts_enable();
}

void apic_send(unsigned cpu, uint8_t vector)
{
    send(cpu, vector);
}

void apic_send_unmaskable(unsigned cpu)
{
    send(cpu, COMMAND_UNMASKABLE);
}

void apic_acknowledge(void)
{
    apic_write(APIC_END_OF_INTERRUPT, 0);
}

static void pic_program(uint16_t port, uint8_t first_vector, uint8_t wiring, uint8_t open_lines)
{
    port_write(port, PIC_INITIALISE);
    port_write(port + 1, first_vector);
    port_write(port + 1, wiring);
    port_write(port + 1, 1); /* 8086 mode */
    port_write(port + 1, (uint8_t)~open_lines);
}

/* The second PIC feeds line 2 of the first. Only its lines 6 and 7, the disks, are opened. */
void pic_init(void)
{
    pic_program(PIC_FIRST, VECTOR_PIC, 1 << 2, 1 << 2);
    pic_program(PIC_SECOND, VECTOR_PIC + 8, 2, 1 << 6 | 1 << 7);
}

void pic_acknowledge(void)
{
    port_write(PIC_SECOND, PIC_DONE);
    port_write(PIC_FIRST, PIC_DONE);
}
