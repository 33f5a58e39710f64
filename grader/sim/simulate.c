#include "sim/simulate.h"

#include "base/files.h"
#include "base/text.h"
#include "build/policy_names.h"
#include "build/tools.h"
#include "sim/harness/exchange.h"
#include "sim/sound_files.h"

#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define MEMORY_ALLOWANCE ((size_t)256 << 20) /* beyond the references */
#define ANSWER_LIMIT (sizeof(struct sim_answer) + LISTED_REFERENCES_MAX * sizeof(struct page_fault))

/* A policy may look at every frame on every reference, which takes nanoseconds, not this. */
#define LOOKS_PER_CPU_SECOND 2000000
#define BASE_CPU_SECONDS 10

static const struct native_recipe recipe = {
    .sources = (const char *const[]){"simulator.c", "frames.c", "stop.c", NULL},
    .marks = (const char *const[]){"POLICY", "policy.h", NULL},
    .flags = "-O2 -fwrapv",
};

struct simulation {
    const struct submission *submission;
    const struct experiment *experiment;
    const char *folder;
    int request, answer; /* files in memory */
    struct buffer *console;
    struct error *error;
};

static bool write_request(const struct simulation *simulation, uint32_t frames)
{
    const struct experiment *experiment = simulation->experiment;
    struct sim_request request = {
        .settings = {.frames = frames,
                     .pages = (uint32_t)experiment->trace.labels.count,
                     .tau = experiment->settings.boot.tau,
                     .seed = experiment->seed},
        .tick_every = experiment->settings.tick_every,
        .references = (uint32_t)experiment->trace.references.count,
        .lists_faults = experiment_keeps_faults(experiment),
    };
    memcpy(request.policy, experiment->settings.boot.policy, sizeof request.policy);
    return (pwrite(simulation->request, &request, sizeof request, 0) == sizeof request &&
            ftruncate(simulation->answer, 0) == 0) ||
           fail_errno(simulation->error, BLAME_HOST, "cannot write to the simulator");
}

/* " See student/clock.c:12.", for the innermost line of the student's, or "". */
static char *locate(const struct simulation *simulation, const struct sim_answer *answer)
{
    OWNED_STRINGS addresses = {0};
    OWNED_BUFFER lines = {0};
    struct error ignored;
    for (size_t i = 0; i < BACKTRACE_MAX && answer->backtrace[i] != 0; i++)
        strings_add(&addresses, "0x%" PRIx64, answer->backtrace[i]);
    if (addresses.count > 0)
        native_tool_run(simulation->folder, "addr2line", "-e " NATIVE_PROGRAM,
                        (const char *const *)addresses.items, BLAME_HOST, &lines, &ignored);
    const char *line = strstr(buffer_text(&lines), "student/");
    return line != NULL ? format_string(" See %.*s.", (int)strcspn(line, " \n"), line)
                        : copy_string("");
}

static bool explain(const struct simulation *simulation, struct sim_answer *answer,
                    const struct sandbox_outcome *outcome, uint32_t frames)
{
    const char *policy = simulation->experiment->settings.boot.policy;
    struct error *error = simulation->error;
    answer->message[sizeof answer->message - 1] = '\0';
    OWNED char *location = locate(simulation, answer);
    switch (answer->ending) {
    case SIM_NO_SUCH_POLICY:
        return policy_names_refuse(simulation->submission, policy, error);
    case SIM_UNWRITTEN:
        return fail(error, BLAME_SUBMISSION, "%s is not written yet.%s", answer->message, location);
    case SIM_FAILED:
        return fail(error, BLAME_SUBMISSION, "%s, at reference %u with --frames %u: %s%s%s", policy,
                    answer->reference, frames, answer->message,
                    text_ends_with(answer->message, "?") ? "" : ".", location);
    default:
        return fail(error, BLAME_SUBMISSION, "%s ended the simulator (%s); try `make check`",
                    policy, outcome->signal != 0 ? strsignal(outcome->signal) : "with no answer");
    }
}

/* A stray store of the policy's may have hit the list, and its numbers will serve as indices. */
static bool read_faults(const struct simulation *simulation, struct paging_run *run)
{
    const struct trace *trace = &simulation->experiment->trace;
    bool ok = run->counts.faults <= trace->references.count;
    if (ok && experiment_keeps_faults(simulation->experiment)) {
        size_t size = run->counts.faults * sizeof *run->faults.items;
        run->faults.items = allocate(size + 1);
        run->faults.count = run->faults.capacity = run->counts.faults;
        ok = pread(simulation->answer, run->faults.items, size, sizeof(struct sim_answer)) ==
             (ssize_t)size;
    }
    ARRAY_FOR_EACH (fault, &run->faults)
        ok &= fault->reference < trace->references.count && fault->frame < run->frames &&
              (fault->victim < trace->labels.count || fault->victim == PAGE_NONE);
    return ok || fail(simulation->error, BLAME_SUBMISSION,
                      "the policy overwrote the simulator's memory; try `make check`");
}

static bool run_once(const struct simulation *simulation, struct paging_run *run)
{
    size_t references = simulation->experiment->trace.references.count;
    struct sandbox_job job = {
        .argv = (const char *const[]){NATIVE_PROGRAM, NULL},
        .folder = simulation->folder,
        .input = simulation->request,
        .channel = simulation->answer,
        .memory_limit = MEMORY_ALLOWANCE + references * sizeof(reference_t),
        .file_size_limit = ANSWER_LIMIT,
        .cpu_seconds =
            BASE_CPU_SECONDS + (unsigned)(references * run->frames / LOOKS_PER_CPU_SECOND),
    };
    struct sandbox_outcome outcome;
    struct sim_answer answer;
    if (!write_request(simulation, run->frames) ||
        !native_run(&job, simulation->console, &outcome, simulation->error))
        return false;
    if (pread(simulation->answer, &answer, sizeof answer, 0) != sizeof answer)
        answer = (struct sim_answer){.ending = SIM_VANISHED};
    if (answer.ending != SIM_FINISHED)
        return explain(simulation, &answer, &outcome, run->frames);
    run->counts = answer.counts;
    run->seconds = (double)answer.nanoseconds / 1e9;
    return read_faults(simulation, run);
}

static bool open_files(struct simulation *simulation)
{
    const struct trace *trace = &simulation->experiment->trace;
    simulation->request = memfd_create("request", MFD_CLOEXEC);
    simulation->answer = memfd_create("answer", MFD_CLOEXEC);
    return (simulation->request >= 0 && simulation->answer >= 0 &&
            lseek(simulation->request, sizeof(struct sim_request), SEEK_SET) > 0 &&
            write_all(simulation->request, trace->references.items,
                      trace->references.count * sizeof(reference_t))) ||
           fail_errno(simulation->error, BLAME_HOST, "cannot hand the trace to the simulator");
}

bool simulate(const struct provided *provided, const struct submission *submission,
              struct experiment *experiment, struct buffer *console, struct error *error)
{
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "sim", error);
    OWNED_OMISSIONS omissions = {0};
    if (folder == NULL ||
        !sound_files_build(provided, submission, &recipe, folder, console, &omissions, error))
        return false;
    ARRAY_FOR_EACH (omission, &omissions)
        if (file_holds_policy(provided, omission->file, experiment->settings.boot.policy))
            return fail(error, BLAME_SUBMISSION, "%s", omission->failure);
    ARRAY_FOR_EACH (omission, &omissions)
        buffer_format(console, "warning: student/%s is left out: %s\n", omission->file->name,
                      omission->failure);
    struct simulation simulation = {submission, experiment, folder, .console = console,
                                    .error = error};
    bool ok = open_files(&simulation);
    for (size_t i = 0; ok && i < experiment->runs.count; i++)
        ok = run_once(&simulation, &experiment->runs.items[i]);
    close(simulation.request);
    close(simulation.answer);
    return ok;
}
