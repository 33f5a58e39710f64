/* A run is fixed by its job and by what GDB changed, so it can be taken again. */
#pragma once

#include "machine/machine.h"

/* A packet by which GDB wrote to memory or set up the recorder. */
struct edit {
    uint64_t tick;
    uint32_t cpu;
    char *packet;
};

struct history {
    const struct machine_job *job;
    ARRAY(struct edit) edits; /* by tick */
};

void history_note(struct history *history, uint64_t tick, uint32_t cpu, const char *packet);
void history_forget_after(struct history *history, uint64_t tick);
void history_free(struct history *history);

/* A new machine that has run up to `tick`, or until the observer saw enough. NULL on failure. */
struct machine *history_replay(const struct history *history, struct observer observer,
                               uint64_t tick, struct error *error);

/* Runs the machine to its next stop, but not past `tick`, which lies ahead. */
void machine_approach(struct machine *machine, uint64_t tick, struct stops *stops);

static inline bool machine_is_over(const struct machine *machine)
{
    return machine->recorder.finished || machine->bochs.failed;
}
