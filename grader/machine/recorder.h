/* Turns Bochs's stops into events, feeds a test its steps, and answers the observer's questions. */
#pragma once

#include "evidence/event.h"
#include "machine/bochs.h"
#include "suite/plan.h"

#define TABLE_ENTRIES 512
#define LONG_SLICE_TICKS 100000

struct recorder {
    struct bochs *bochs;
    struct observer observer;
    struct journal_reader journal;
    const struct plan *plan;
    int disks[FILE_DISK + 1]; /* descriptors of the images */

    /* Set by the GDB script, from the symbols of the provided kernel. */
    uint64_t kernel_probe, user_probe, entry_updated;

    bool finished; /* the observer has seen enough, or the machine is gone */
    size_t next_step[ACTOR_MAX];
    uint64_t next_time_event, next_record;
    uint64_t ptes[MAPPING_MAX * TABLE_ENTRIES];
    struct stops held; /* the exceptions since the last stop */
    bool double_faulted[CPU_MAX];
    uint64_t roots[CPU_MAX]; /* during one stop; 0 until asked for */
};

/*
 * Runs the machine for up to `ticks` and reports what happened. False if Bochs failed.
 * The events and their ticks are the same however a caller slices the run.
 */
bool recorder_advance(struct recorder *recorder, uint32_t ticks, struct stops *stops);

uint32_t thread_of_stack(uint64_t stack); /* or THREAD_UNKNOWN */
