#include "sim/simulate.h"

#include "base/files.h"
#include "base/text.h"
#include "build/policy_names.h"
#include "build/tools.h"
#include "sim/harness/exchange.h"
#include "sim/harness/ties.h"
#include "sim/sound_files.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define MEMORY_LIMIT ((size_t)256 << 20)
#define ANSWER_LIMIT (sizeof(struct sim_answer) + LISTED_REFERENCES_MAX * sizeof(struct page_fault))

/* A policy may look at every frame on every reference, which takes nanoseconds, not this. */
#define LOOKS_PER_CPU_SECOND 2000000
#define BASE_CPU_SECONDS 10

#define LONG_CURVE 16
#define TIED_EVICTIONS_LEAST 100

static const struct native_recipe recipe = {
    .sources = (const char *const[]){"simulator.c", "frames.c", "stop.c", "ties.c", NULL},
    .marks = (const char *const[]){"POLICY", "policy.h", NULL},
    .flags = "-O2 -fwrapv",
};

struct simulation {
    const struct submission *submission;
    const struct experiment *experiment;
    const char *folder;
    int references, answer; /* files */
    size_t length;          /* of the start of the trace that is run */
    struct buffer *console;
    struct error *error;
};

static bool write_request(const struct simulation *simulation, uint32_t frames)
{
    const struct experiment *experiment = simulation->experiment;
    struct sim_request request = {
        .settings = {.frames = frames,
                     .pages = (uint32_t)experiment->trace->labels.count,
                     .tau = experiment->settings.boot.tau,
                     .seed = experiment->seed},
        .tick_every = experiment->settings.tick_every,
        .references = (uint32_t)simulation->length,
        .lists_faults = experiment_keeps_faults(experiment),
    };
    memcpy(request.policy, experiment->settings.boot.policy, sizeof request.policy);
    return (ftruncate(simulation->answer, 0) == 0 &&
            pwrite(simulation->answer, &request, sizeof request, sizeof(struct sim_answer)) ==
                sizeof request) ||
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
        native_tool_run(simulation->folder, "addr2line", "-i -e " NATIVE_PROGRAM,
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
    const struct trace *trace = simulation->experiment->trace;
    bool ok = run->counts.faults <= trace->count;
    if (ok && experiment_keeps_faults(simulation->experiment)) {
        size_t size = run->counts.faults * sizeof *run->faults.items;
        run->faults.items = allocate(size + 1);
        run->faults.count = run->faults.capacity = run->counts.faults;
        ok = pread(simulation->answer, run->faults.items, size, sizeof(struct sim_answer)) ==
             (ssize_t)size;
    }
    ARRAY_FOR_EACH (fault, &run->faults)
        ok &= fault->reference < trace->count && fault->frame < run->frames &&
              (fault->victim < trace->labels.count || fault->victim == PAGE_NONE);
    return ok || fail(simulation->error, BLAME_SUBMISSION,
                      "the policy overwrote the simulator's memory; try `make check`");
}

static bool run_once(const struct simulation *simulation, struct paging_run *run)
{
    size_t references = simulation->experiment->trace->count;
    struct sandbox_job job = {
        .argv = (const char *const[]){NATIVE_PROGRAM, NULL},
        .folder = simulation->folder,
        .input = simulation->references,
        .channel = simulation->answer,
        .memory_limit = MEMORY_LIMIT,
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
    run->ties = answer.ties;
    run->seconds = (double)answer.nanoseconds / 1e9;
    return read_faults(simulation, run);
}

/* A policy must not be able to change a spool, whose numbers serve as indices. */
static bool open_files(struct simulation *simulation)
{
    const struct trace *trace = simulation->experiment->trace;
    OWNED char *spool = format_string("/proc/self/fd/%d", trace->spool);
    simulation->references = trace->spool > 0 ? open(spool, O_RDONLY | O_CLOEXEC)
                                              : memfd_create("references", MFD_CLOEXEC);
    simulation->answer = memfd_create("answer", MFD_CLOEXEC);
    return (simulation->references >= 0 && simulation->answer >= 0 &&
            write_all(simulation->references, trace->references.items,
                      trace->references.count * sizeof(reference_t))) ||
           fail_errno(simulation->error, BLAME_HOST, "cannot hand the trace to the simulator");
}

/* An LRU that is exact at both ends and in the middle of a long curve is not run for the rest. */
static bool derive_lru(const struct simulation *simulation, struct experiment *experiment)
{
    size_t count = experiment->runs.count;
    const size_t probes[] = {0, count / 2, count - 1};
    if (strcmp(experiment->settings.boot.policy, "lru") != 0 ||
        experiment->settings.tick_every != 1 || count <= LONG_CURVE)
        return true;
    OWNED_EXPERIMENT exact = experiment_like(experiment, EXACT_LRU);
    bool ok = experiment_run_lru(&exact, simulation->error);
    bool is_exact = true;
    for (size_t i = 0; ok && i < COUNT_OF(probes); i++) {
        struct paging_run *run = &experiment->runs.items[probes[i]];
        ok = run_once(simulation, run);
        is_exact &=
            memcmp(&run->counts, &exact.runs.items[probes[i]].counts, sizeof run->counts) == 0;
    }
    for (size_t i = 0; ok && is_exact && i < count; i++)
        if (experiment->runs.items[i].seconds < 0)
            experiment->runs.items[i] = exact.runs.items[i];
    if (ok && is_exact)
        buffer_add_text(simulation->console, "lru is exact at both ends and in the middle, so the "
                                             "rest of its curve comes from stack distances\n");
    return ok;
}

/* Tries other intervals on the start of the trace. */
static bool warn_of_ties(const struct simulation *simulation)
{
    const struct experiment *experiment = simulation->experiment;
    const struct paging_run *worst = NULL;
    ARRAY_FOR_EACH (run, &experiment->runs)
        if (run->ties.evictions >= TIED_EVICTIONS_LEAST && 2 * run->ties.tied > run->ties.evictions)
            worst = run;
    if (worst == NULL)
        return true;
    OWNED_BUFFER printed = {0};
    struct experiment trial = {experiment->trace, experiment->settings, .seed = experiment->seed};
    struct simulation start = *simulation;
    struct paging_run best = {.counts.faults = UINT64_MAX};
    uint32_t best_interval = 1;
    start.experiment = &trial;
    start.console = &printed;
    start.length = start.length < TIES_REFERENCES ? start.length : TIES_REFERENCES;
    for (uint32_t interval = 1; interval <= start.length / 8; interval *= 2) {
        struct paging_run run = {.frames = worst->frames};
        trial.settings.tick_every = interval;
        if (!run_once(&start, &run))
            return false;
        best_interval = run.counts.faults < best.counts.faults ? interval : best_interval;
        best = best_interval == interval ? run : best;
    }
    buffer_format(simulation->console,
                  "warning: %s: with %u frames, ties decided %" PRIu64
                  "%% of the evictions, so the lowest frame went. "
                  "--tick-every %u suits this trace%s: %" PRIu64
                  " faults in its first %zu references\n",
                  experiment->settings.boot.policy, worst->frames,
                  (uint64_t)worst->ties.tied * 100 / worst->ties.evictions, best_interval,
                  best_interval == experiment->settings.tick_every ? " best all the same" : "",
                  best.counts.faults, start.length);
    return true;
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
    struct simulation simulation = {
        submission,         experiment,    folder, .length = experiment->trace->count,
        .console = console, .error = error};
    bool ok = open_files(&simulation) && derive_lru(&simulation, experiment);
    ARRAY_FOR_EACH (run, &experiment->runs)
        ok = ok && (run->seconds >= 0 || run_once(&simulation, run));
    ok = ok && warn_of_ties(&simulation);
    close(simulation.references);
    close(simulation.answer);
    return ok;
}

/* The experiment names no policy, so a simulator that works answers with just that. */
bool simulator_try(const struct provided *provided, struct error *error)
{
    OWNED_TRACE trace = {0};
    OWNED_BUFFER console = {0};
    OWNED_EXPERIMENT experiment = {.trace = &trace};
    ARRAY_PUSH(&experiment.runs, (struct paging_run){.frames = 1, .seconds = -1});
    return simulate(provided, &provided->stubs, &experiment, &console, error) ||
           error->blame == BLAME_INPUT;
}
