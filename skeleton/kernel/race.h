/*
 * Forces races. Just before a mutex is taken, a PTE changed, an IPI sent, a frame handled or a
 * transfer begun, the calling CPU may be held still while the others run on. It still answers
 * interrupts, unless the caller had them off. boot_config.race says when, so a run repeats exactly.
 */
#pragma once

#include "abi/probe.h"

#include <stdint.h>

void race_point(enum race_point kind, uintptr_t caller);

/* At its n-th race point from now, this thread gives `rival` a turn and is held while it runs. */
void race_arm(unsigned rival, unsigned point);

/* Gives the rival its turn now if that point never came. */
void race_end(void);

/* In a checked build, at an access that has raced before: may hold this CPU for long. */
void race_at_access(uintptr_t where);

/* Tells the grader of time for which this CPU was held. */
void race_report_delay(uint64_t ticks);

void race_delay_answer(void);
void race_delay_flush(void);
void race_delay_sender(void);
uint32_t race_disk_delay(void);
