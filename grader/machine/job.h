/* All that decides a run. */
#pragma once

#include "abi/boot_config.h"
#include "build/kernel.h"
#include "machine/script_program.h"
#include "result/outcome.h"
#include "suite/plan.h"

struct gdb;

struct machine_job {
    const struct provided *provided;
    const struct kernel *kernel;
    const char *program;     /* the path of its ELF file */
    const struct plan *plan; /* NULL unless the program is steps.elf */
    struct boot_config boot; /* `race` holds the limits that gdb/schedule.gdb draws within */
    uint64_t file_seed;      /* for the contents of the file disk */
    bool is_covered;         /* the outcome is to have `reached` */
    struct script_program scripts;
    struct observer observer;
    struct journal_reader journal; /* or zeros */
    struct prompter prompter;      /* the observer's, if there are checks */
    const struct outcome *judged;  /* the observer's; GDB explains the culprit of a broken rule */
    const struct gdb *gdb;         /* one that is already running, or NULL */
    const struct fork_servers *servers; /* or NULL */
};
