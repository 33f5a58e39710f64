/* One run: Bochs boots a kernel, GDB runs its script, and an observer gets the evidence. */
#pragma once

#include "build/kernel.h"
#include "evidence/transcript.h"
#include "machine/recorder.h"
#include "suite/plan.h"

/* What the observer found, for the GDB script to explain. */
struct culprit {
    bool exists;
    uint64_t where;
    uint32_t thread, cpu;
};

struct gdb;

struct machine_job {
    const struct provided *provided;
    const struct kernel *kernel;
    const char *program;     /* the path of its ELF file */
    const struct plan *plan; /* NULL unless the program is steps.elf */
    struct boot_config boot; /* `race` holds the limits that gdb/schedule.gdb draws within */
    uint64_t file_seed;      /* for the contents of the file disk */
    struct observer observer;
    struct culprit (*culprit)(void *context); /* asked once, when the observer has seen enough */
    void *context;
    const struct gdb *gdb;              /* one that is already running, or NULL */
    const struct fork_servers *servers; /* or NULL */
};

struct machine_output {
    struct strings backtrace; /* "student/evict.c:42 in page_evict", innermost first */
    struct buffer schedule;
    struct buffer console;
    bool was_forked, gdb_goes_on;
};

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

/* Fails only for the host's faults. Whatever the guest does is evidence. */
bool machine_run(const struct machine_job *job, struct machine_output *output, struct error *error);
void machine_output_free(struct machine_output *output);
