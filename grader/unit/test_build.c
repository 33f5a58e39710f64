#include "base/files.h"
#include "build/tools.h"
#include "unit/machine/test_bridge_fixture.h"
#include "unit/unit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Two files that only this test's builds can have put in the cache. */
static struct error build_within(struct bench *bench, unsigned seconds)
{
    OWNED_SUBMISSION submission = {0};
    OWNED_OBJECTS objects = {0};
    struct error error = {0};
    for (int i = 0; i < 2; i++) {
        struct source_file file = {.name = format_string("%d.c", i)};
        buffer_format(&file.text, "/* %s */\n", bench->workspace.scratch);
        ARRAY_PUSH(&submission.files, file);
    }
    bench->provided.build_seconds = seconds;
    return objects_compile(&bench->provided, &submission, NULL, &objects, &error)
               ? (struct error){0}
               : error;
}

UNIT_TEST(a_build_passes_its_time_whatever_is_in_the_cache)
{
    struct bench bench;
    bench_open(&bench, "stops.c");
    ck_assert_int_eq(build_within(&bench, 0).blame, BLAME_SUBMISSION);
    ck_assert_int_eq(build_within(&bench, 0).blame, BLAME_SUBMISSION);
    ck_assert_int_eq(build_within(&bench, 30).blame, BLAME_NOBODY);
    ck_assert_int_eq(build_within(&bench, 0).blame, BLAME_SUBMISSION);
    bench_close(&bench);
}

UNIT_TEST(a_build_that_ends_just_past_its_time_has_no_grade)
{
    struct error error = {0};
    ck_assert(tools_were_in_time("gcc", "a.c", 30, 30, &error));
    ck_assert(!tools_were_in_time("gcc", "a.c", 31, 30, &error));
    ck_assert_int_eq(error.blame, BLAME_HOST);
}

UNIT_TEST(a_build_that_passes_its_time_is_the_fault_of_the_submission)
{
    struct bench bench;
    bench_open(&bench, "stops.c");
    struct error error = build_within(&bench, 0);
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
    error = build_within(&bench, 0);
    folder_remove(tools);
    ck_assert_int_eq(error.blame, BLAME_HOST);
    ASSERT_CONTAINS(error.message, "too slow");
    bench_close(&bench);
}
