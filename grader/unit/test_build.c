#include "base/files.h"
#include "unit/test_bridge_fixture.h"
#include "unit/unit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Two files that no cache has seen, and no time for them. */
static struct error build_late(struct bench *bench)
{
    struct submission submission = {0};
    struct error error = {0};
    for (int i = 0; i < 2; i++) {
        struct source_file file = {.name = format_string("%d.c", i)};
        buffer_format(&file.text, "/* %s */\n", bench->workspace.scratch);
        ARRAY_PUSH(&submission.files, file);
    }
    bench->provided.build_seconds = 0;
    ck_assert(!kernel_build(&bench->provided, &submission, &bench->kernel, &error));
    submission_free(&submission);
    return error;
}

UNIT_TEST(a_build_that_passes_its_time_is_the_fault_of_the_submission)
{
    struct bench bench;
    bench_open(&bench, "stops.c");
    struct error error = build_late(&bench);
    ck_assert_int_eq(error.blame, BLAME_SUBMISSION);
    ASSERT_CONTAINS(error.message, "CPU time for the files before student/1.c");
    bench_close(&bench);
}

UNIT_TEST(a_build_that_passes_its_time_on_a_slow_host_is_the_fault_of_the_host)
{
    /* It spins until it has used a second of CPU time, and then compiles. */
    static const char slow[] = "#!/bin/sh\n(ulimit -t 1; while :; do :; done)\nexec gcc \"$@\"\n";
    struct bench bench;
    struct error error = {0};
    char tools[] = "/tmp/pagelab-slow-XXXXXX";
    bench_open(&bench, "stops.c");
    ck_assert(mkdtemp(tools) != NULL && chmod(tools, 0755) == 0);
    OWNED char *prefix = format_string("%s/slow-", tools);
    OWNED char *compiler = format_string("%sgcc", prefix);
    ASSERT_DONE(file_write(compiler, slow, strlen(slow), &error) && chmod(compiler, 0755) == 0,
                error);
    setenv("PAGELAB_CROSS", prefix, 1);
    error = build_late(&bench);
    folder_remove(tools);
    ck_assert_int_eq(error.blame, BLAME_HOST);
    ASSERT_CONTAINS(error.message, "too slow");
    bench_close(&bench);
}
