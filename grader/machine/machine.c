#include "machine/machine.h"

#include "abi/coverage.h"
#include "base/files.h"
#include "base/text.h"
#include "machine/backtrace.h"
#include "machine/bridge.h"
#include "machine/gdb.h"
#include "machine/images.h"
#include "machine/waits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CONSOLE_LIMIT ((size_t)1 << 20)

/* What the scripts print. */
#define SCHEDULE_MARK "schedule: "
#define END_MARK "the run is explained\n"

struct live_run {
    const struct machine_job *job;
    struct machine *machine;
    struct gdb gdb;
    bool is_explained;
};

/* If the file cannot be written, GDB ends there, and only the backtrace is missing. */
static uint32_t write_outcome(void *context)
{
    struct live_run *run = context;
    const struct outcome *judged = run->job->judged;
    bool is_rejected = judged->rejection.script != NULL;
    struct culprit culprit = is_rejected ? judged->rejection.culprit : judged->culprit;
    bool explains = (is_rejected || judged->rule != RULE_NONE) && !run->is_explained &&
                    !run->machine->bochs.failed;
    run->is_explained |= explains;
    struct error ignored;
    OWNED_BUFFER text = {0};
    buffer_format(&text,
                  "set $failed = %d\nset $where = %#" PRIx64 "UL\nset $thread_is_known = %d\n"
                  "set $thread = %u\nset $cpu = %u\nset $is_stuck = %d\n",
                  explains, culprit.where, culprit.thread != THREAD_UNKNOWN, culprit.thread,
                  culprit.cpu, judged->is_stuck);
    script_write(run->gdb.folder, "outcome.gdb", &text, &ignored);
    return culprit.cpu;
}

struct machine *machine_start(const struct machine_job *job, struct error *error)
{
    struct machine *machine = allocate(sizeof *machine);
    machine->folder = workspace_folder(job->provided->workspace, "run", error);
    machine->recorder.bochs = &machine->bochs;
    machine->recorder.observer = job->observer;
    machine->recorder.journal = job->journal;
    machine->recorder.plan = job->plan;
    if (machine->folder != NULL &&
        images_write(job, machine->folder, machine->recorder.disks, error) &&
        bochs_start(&machine->bochs, job, machine->folder, error))
        return machine;
    error->blame = BLAME_HOST;
    machine_stop(machine);
    return NULL;
}

void machine_stop(struct machine *machine)
{
    if (machine == NULL)
        return;
    bochs_stop(&machine->bochs);
    for (size_t disk = 0; disk < COUNT_OF(machine->recorder.disks); disk++)
        if (machine->recorder.disks[disk] > 0)
            close(machine->recorder.disks[disk]);
    folder_discard(&machine->folder);
    free(machine);
}

void machine_read_console(const struct machine *machine, struct buffer *console)
{
    OWNED char *path = format_string("%s/console.txt", machine->folder);
    struct error ignored; /* there is no file unless the kernel printed */
    file_read(path, CONSOLE_LIMIT, console, &ignored);
}

static bool serve_gdb(struct live_run *run, struct outcome *output, struct error *error)
{
    struct recorder *recorder = &run->machine->recorder;
    struct bridge bridge = {.recorder = recorder,
                            .on_finish = write_outcome,
                            .context = run,
                            .checks = {.job = run->job, .folder = run->gdb.folder}};
    bool ok = script_calls_write(&bridge.checks, error) && gdb_accept(&run->gdb, error);
    bridge.connection = run->gdb.connection;
    ok = ok && bridge_serve(&bridge, error);

    OWNED_BUFFER printed = {0};
    gdb_collect(&run->gdb, &printed);
    const char *text = buffer_text(&printed);
    const char *schedule = strstr(text, SCHEDULE_MARK);
    if (schedule != NULL)
        text_set(&output->schedule, "%.*s", (int)strcspn(schedule + strlen(SCHEDULE_MARK), "\n"),
                 schedule + strlen(SCHEDULE_MARK));
    /* The stack has a guard page, on which the CPU cannot even report the page fault. */
    for (size_t cpu = 0; cpu < CPU_MAX; cpu++)
        output->has_overflowed_stack |= recorder->double_faulted[cpu];
    output->was_forked = recorder->bochs->is_copy;
    output->gdb_goes_on = !recorder->bochs->failed && strstr(text, END_MARK) != NULL;
    backtrace_read(text, run->job->kernel, run->machine->folder, &output->backtrace);
    output->waits = waits_describe(text, run->job, run->machine->folder);
    ARRAY_FOR_EACH (excuse, &output->excuses)
        excuse->location = backtrace_place(excuse->where, run->job->kernel, run->machine->folder);
    if (recorder->finished || recorder->bochs->failed || bridge.checks.has_failed ||
        bridge.checks.are_running)
        return ok;
    OWNED char *said = text_excerpt(buffer_text(&printed), printed.size, 800);
    return fail(error, BLAME_HOST, "GDB stopped before the run was over: %s", said);
}

static char *read_coverage(struct bochs *bochs)
{
    uint8_t bits[COVERAGE_BYTES] = {0};
    OWNED_BUFFER digits = {0};
    size_t size = sizeof bits;
    for (size_t at = 0; at < sizeof bits; at += PAGE_SIZE)
        bochs_read_page(bochs, PHYSICAL_COVERAGE + at, bits + at);
    while (size > 0 && bits[size - 1] == 0)
        size--;
    for (size_t i = 0; i < size; i++)
        buffer_format(&digits, "%x%x", bits[i] & 15, bits[i] >> 4);
    return buffer_take(&digits);
}

bool machine_run(const struct machine_job *job, struct outcome *output, struct error *error)
{
    /* Bochs and GDB start side by side. */
    struct live_run run = {.job = job, .machine = machine_start(job, error)};
    if (job->gdb != NULL)
        run.gdb = *job->gdb;
    bool ok = run.machine != NULL &&
              (job->gdb != NULL || gdb_start(&run.gdb, job->provided, error)) &&
              settings_write(job, run.gdb.folder, error) && serve_gdb(&run, output, error);
    OWNED_BUFFER console = {0};
    if (ok)
        machine_read_console(run.machine, &console);
    else
        error->blame = BLAME_HOST;
    if (ok && job->is_covered && output->complete)
        output->reached = read_coverage(&run.machine->bochs);
    output->console = text_clean(buffer_text(&console), console.size);
    if (job->gdb == NULL)
        gdb_stop(&run.gdb);
    else if (run.gdb.connection >= 0)
        close(run.gdb.connection);
    machine_stop(run.machine);
    return ok;
}
