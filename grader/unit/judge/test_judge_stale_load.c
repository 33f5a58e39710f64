/*
 * The judge stops a run at the first stale TLB entry. Here no judge watches a real machine, to show
 * that such an entry does lose a store.
 */
#include "base/files.h"
#include "run/assignment.h"
#include "run/test_run.h"
#include "sandbox/sandbox.h"
#include "unit/unit.h"

#include <string.h>

#define TICK_LIMIT 20000000

/* The second store goes through an entry from before the eviction, if the writer still has it. */
static const char test_text[] = "[test]\nabout = Stale\npart = shootdown\nrule = lost-write\n"
                                "[machine]\nframes = 1\n"
                                "[steps]\n"
                                "main: map A 2\n"
                                "main: thread writer cpu 1\n"
                                "writer: store A0\n"
                                "main: load A1\n"
                                "writer: store A0\n"
                                "main: load A0\n";

struct values {
    uint64_t first_stored, last_stored, last_loaded;
    bool is_loading, finished;
};

static bool note_values(void *context, const struct event *event, const struct witness *witness)
{
    (void)witness;
    struct values *values = context;
    if (event->kind != PROBE_STEP)
        return event->tick < TICK_LIMIT;
    union step next = {.bits = event->arguments[2]};
    if (next.code == STEP_STORE) {
        values->last_stored = next.large;
        values->first_stored = values->first_stored != 0 ? values->first_stored : next.large;
    }
    if (event->thread == FIRST_ACTOR_THREAD) {
        if (values->is_loading)
            values->last_loaded = event->arguments[1];
        values->is_loading = next.code == STEP_LOAD;
    }
    values->finished = next.code == STEP_FINISH;
    return !values->finished;
}

static struct values run_unjudged(const struct assignment *assignment,
                                  const struct submission *submission)
{
    struct error error;
    struct test test;
    struct kernel kernel = {0};
    struct values values = {0};
    OWNED_OUTCOME output = {0};
    OWNED_TEST_RUN test_run = {0};
    OWNED char *path = format_string("%s/stale.test", unit_folder());
    bool ok = file_write(path, test_text, strlen(test_text), &error) &&
              test_read(path, NULL, &test, &error) &&
              kernel_build(&assignment->provided, submission, &kernel, &error) &&
              test_run_prepare(&test_run, &assignment->provided,
                               &(struct run_spec){&kernel, &test, .seed = 1}, &error);
    ck_assert_msg(ok, "%s", error.message);
    test_run_new_judge(&test_run);
    test_run.job.observer = (struct observer){&values, note_values};
    ck_assert_msg(machine_run(&test_run.job, &output, &error), "%s", error.message);
    ck_assert(values.finished);
    kernel_free(&kernel);
    test_free(&test);
    return values;
}

static bool read_mutant(const struct assignment *assignment, const char *name,
                        struct submission *mutant, struct error *error)
{
    static const char *const argv[] = {"patch", "-p1", "-i", "bug.patch", NULL};
    OWNED char *patch = format_string("%s/mutants/%s.patch", assignment->reference_folder, name);
    OWNED_FOLDER folder = workspace_folder(&assignment->workspace, "mutant", error);
    OWNED char *copy = format_string("%s/bug.patch", folder);
    OWNED_BUFFER printed = {0};
    struct sandbox_job job = {.argv = argv, .folder = folder, .input = -1, .cpu_seconds = 10};
    struct sandbox_outcome outcome;
    if (!sources_write(&assignment->reference, folder, "student/", error) ||
        !file_copy(patch, copy, error) || !sandbox_run(&job, 4096, &printed, &outcome, error))
        return false;
    ck_assert_msg(outcome.exit_status == 0, "%s", buffer_text(&printed));
    return intake_read(folder, assignment->stub_folder, mutant, error);
}

UNIT_TEST(a_local_flush_alone_really_loses_a_store)
{
    struct error error;
    struct submission mutant = {0};
    OWNED_ASSIGNMENT assignment = {0};
    bool ok = assignment_open(&assignment, &error) &&
              assignment_read_tests(&assignment, NULL, NULL, &error) &&
              read_mutant(&assignment, "local-flush-only", &mutant, &error);
    ck_assert_msg(ok, "%s", error.message);

    struct values right = run_unjudged(&assignment, &assignment.reference);
    ck_assert_uint_ne(right.first_stored, right.last_stored);
    ck_assert_uint_eq(right.last_loaded, right.last_stored);

    struct values wrong = run_unjudged(&assignment, &mutant);
    ck_assert_uint_eq(wrong.last_stored, right.last_stored);
    ck_assert_uint_eq(wrong.last_loaded, wrong.first_stored);
    submission_free(&mutant);
}
