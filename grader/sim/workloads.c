#include "sim/workloads.h"

#include "sim/simulate.h"
#include "suite/steps.h"
#include "trace/opt.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <string.h>

struct tally {
    uint64_t faults, clock, opt;
};

/* The baseline must not depend on the student's own Clock, which may be wrong or not asked for. */
static uint64_t clock_faults(const struct trace *trace, uint32_t frames)
{
    OWNED uint32_t *ring = allocate(frames * sizeof *ring);
    OWNED enum { AWAY, UNUSED, USED } *states = allocate(trace->labels.count * sizeof *states);
    uint64_t faults = 0;
    uint32_t hand = 0;
    ARRAY_FOR_EACH (reference, &trace->references) {
        uint32_t page = REFERENCE_PAGE(*reference);
        if (states[page] == AWAY) {
            while (faults >= frames && states[ring[hand]]-- == USED)
                hand = hand + 1 < frames ? hand + 1 : 0;
            ring[hand] = page;
            hand = hand + 1 < frames ? hand + 1 : 0;
            faults++;
        }
        states[page] = USED;
    }
    return faults;
}

static bool is_workload(const struct suite_entry *entry, const char *policy, const char *glob)
{
    const struct test *test = &entry->test;
    OWNED char *anywhere = format_string("*%s*", strcmp(glob, "all") == 0 ? "" : glob);
    return !test->is_hidden && !entry->is_dropped && test->has_baseline &&
           test->program_source == NULL && strcmp(test->machine.boot.policy, policy) == 0 &&
           strcmp(test->baseline.boot.policy, "clock") == 0 &&
           fnmatch(anywhere, test->name, FNM_CASEFOLD) == 0;
}

/* Its pages keep their numbers, so that frame_key tells them apart as in the kernel. */
static bool draw_trace(const struct test *test, uint64_t seed, struct trace *trace,
                       struct error *error)
{
    struct plan plan = {0};
    bool ok = plan_compile(test, &test->machine, seed, &plan, error);
    ARRAY_FOR_EACH (reference, &plan.references) {
        while (trace->labels.count <= REFERENCE_PAGE(*reference))
            strings_add(&trace->labels, "%zu", trace->labels.count);
        ok = ok && trace_add(trace, *reference, error);
    }
    plan_free(&plan);
    return ok;
}

static bool meets_limits(const struct test *test, struct tally tally, uint64_t *percent)
{
    bool is_met = true;
    ARRAY_FOR_EACH (demand, &test->demands) {
        uint64_t free_frames = demand->fact == FACT_EVICTIONS ? test->machine.boot.frames : 0;
        if (demand->yardstick != YARDSTICK_BASELINE || demand->relation != '<' ||
            tally.faults < free_frames)
            continue;
        is_met &=
            100 * (tally.faults - free_frames) <= demand->amount * (tally.clock - free_frames);
        *percent = demand->amount;
    }
    return is_met;
}

bool workloads_run(const struct assignment *assignment, const struct submission *submission,
                   const char *policy, const char *glob, uint64_t seed, struct buffer *text,
                   struct buffer *console, bool *passed, struct error *error)
{
    struct tally sum = {0};
    *passed = true;
    buffer_format(text, "%-16s %7s %7s %7s %9s %6s\n", "workload", policy, "clock", "opt",
                  "of clock", "limit");
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        const struct test *test = &entry->test;
        OWNED_TRACE trace = {0};
        struct experiment model = {&trace, test->machine, .seed = seed};
        uint32_t frames = model.settings.most_frames = test->machine.boot.frames;
        if (!is_workload(entry, policy, glob))
            continue;
        OWNED_EXPERIMENT experiment = experiment_like(&model, policy);
        if (!draw_trace(test, digest_number(DIGEST({.text = test->name}, {.number = seed})), &trace,
                        error) ||
            !simulate(&assignment->provided, submission, &experiment, console, error))
            return false;
        struct tally tally = {experiment.runs.items->counts.faults, clock_faults(&trace, frames),
                              opt_run(trace.references.items, trace.count, frames, NULL).faults};
        uint64_t limit = 0;
        bool is_met = meets_limits(test, tally, &limit);
        buffer_format(
            text, "%-16s %7" PRIu64 " %7" PRIu64 " %7" PRIu64 " %8.1f%% %5" PRIu64 "%%  %s\n",
            test->name, tally.faults, tally.clock, tally.opt,
            100.0 * (double)tally.faults / (double)tally.clock, limit, is_met ? "ok" : "MISSED");
        sum =
            (struct tally){sum.faults + tally.faults, sum.clock + tally.clock, sum.opt + tally.opt};
        *passed &= is_met;
    }
    if (sum.clock > sum.opt)
        buffer_format(
            text,
            "\nRank: %d%%, where Clock's faults are 0%% and OPT's are 100%%. --seed draws other "
            "strings.\n",
            (int)(100 * ((double)sum.clock - (double)sum.faults) / (double)(sum.clock - sum.opt)));
    return sum.clock > 0 || fail(error, BLAME_INPUT,
                                 "no public test like \"%s\" sets the policy %s against Clock; try "
                                 "--policy own --workload all",
                                 glob, policy);
}
