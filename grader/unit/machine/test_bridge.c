/* The whole chain: real GDB, the bridge, and a real Bochs with two CPUs. */
#include "intake/intake.h"
#include "unit/machine/test_bridge_fixture.h"
#include "unit/unit.h"

#include <inttypes.h>
#include <stdio.h>

#define STOPS_PER_CPU 2500
#define GAP_MAX 200

struct tally {
    uint64_t seen[2], last_tick[2];
    uint64_t out_of_order, simultaneous;
    bool gaps[GAP_MAX]; /* the distances between two stops of one CPU that have occurred */
    bool has_ended;
};

static bool count_stop(void *context, const struct event *event, const struct witness *witness)
{
    struct tally *tally = context;
    (void)witness;
    if (event->kind == PROBE_CHECK_FAILED) {
        uint64_t gap = event->tick - tally->last_tick[event->cpu];
        tally->gaps[gap < GAP_MAX ? gap : 0] = true;
        tally->out_of_order += event->arguments[0] != tally->seen[event->cpu]++;
        tally->simultaneous += event->tick == tally->last_tick[1 - event->cpu];
        tally->last_tick[event->cpu] = event->tick;
    }
    tally->has_ended = event->kind == PROBE_ALL_EXITED;
    return !tally->has_ended && event->tick < 5000000;
}

static void build_reference(struct bench *bench)
{
    struct error error = {0};
    struct submission reference = {0};
    OWNED char *folder = format_string("%s/reference", bench->workspace.home);
    OWNED char *stubs = format_string("%s/skeleton/student", bench->workspace.home);
    ASSERT_DONE(intake_read(folder, stubs, &reference, &error) &&
                    kernel_build(&bench->provided, &reference, &bench->kernel, &error),
                error);
    submission_free(&reference);
}

UNIT_TEST(no_stop_is_lost_in_5000_irregular_ones_on_two_cpus)
{
    struct bench bench;
    struct tally tally = {0};
    OWNED_OUTCOME output = {0};
    struct error error = {0};
    bench_open(&bench, "stops.c");
    build_reference(&bench);
    bench.job.boot.arguments[0] = STOPS_PER_CPU;
    bench.job.observer = (struct observer){&tally, count_stop};
    bench.job.judged = &output;
    ASSERT_DONE(machine_run(&bench.job, &output, &error), error);
    bench_close(&bench);

    size_t gaps = 0;
    for (size_t gap = 1; gap < GAP_MAX; gap++)
        gaps += tally.gaps[gap];
    fprintf(stderr, "# %" PRIu64 " stops, %" PRIu64 " simultaneous pairs, %zu different gaps\n",
            tally.seen[0] + tally.seen[1], tally.simultaneous, gaps);
    ck_assert(tally.has_ended);
    ck_assert_uint_eq(tally.seen[0], STOPS_PER_CPU);
    ck_assert_uint_eq(tally.seen[1], STOPS_PER_CPU);
    ck_assert_uint_eq(tally.out_of_order, 0);
    ck_assert_uint_ge(tally.simultaneous, 10);
    ck_assert_uint_ge(gaps, 10);
}
