/* One run: Bochs boots a kernel, GDB runs its script, and an observer gets the evidence. */
#pragma once

#include "machine/job.h"
#include "machine/recorder.h"

/* Bochs with its images in a folder of their own. It points into itself, so it must not move. */
struct machine {
    char *folder;
    struct bochs bochs;
    struct recorder recorder;
};

/* A machine before its first tick, with no GDB. NULL on failure. */
struct machine *machine_start(const struct machine_job *job, struct error *error);
void machine_stop(struct machine *machine); /* also frees it; NULL is allowed */

/* Appends all that the kernel has printed. */
void machine_read_console(const struct machine *machine, struct buffer *console);

/* Adds the machine's part to the outcome. It fails only for the host: all else is evidence. */
bool machine_run(const struct machine_job *job, struct outcome *output, struct error *error);
