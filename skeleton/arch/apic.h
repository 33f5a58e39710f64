/* The interrupt controllers: each CPU's local APIC, and the old PIC that the disks hang on. */
#pragma once

#include <stdint.h>

#define TIMER_PERIOD 4000 /* emulated instructions between timer interrupts */

void apic_init(void); /* on each CPU; starts its timer */
void apic_start_other_cpus(void);
void apic_send(unsigned cpu, uint8_t vector);
void apic_send_unmaskable(unsigned cpu);
void apic_acknowledge(void);

void pic_init(void);
void pic_acknowledge(void);
