#include "unit/machine/test_bridge_fixture.h"

#include "base/text.h"
#include "unit/unit.h"

#include <stdlib.h>

void bench_open(struct bench *bench, const char *program)
{
    struct error error = {0};
    OWNED_BUFFER source = {0};
    *bench = (struct bench){0};
    ASSERT_DONE(workspace_open(&bench->workspace, &error), error);
    OWNED char *path = format_string("%s/selftest/guests/%s", bench->workspace.home, program);
    ASSERT_DONE(provided_build(&bench->workspace, &bench->provided, &error) &&
                    text_read(path, 1 << 20, &source, &error) &&
                    program_build(&bench->provided, program, source.data, &bench->program, &error),
                error);
    bench->job = (struct machine_job){
        .provided = &bench->provided,
        .kernel = &bench->kernel,
        .program = bench->program,
        .boot = {.cpus = 2, .frames = 8, .swap_slots = 8, .policy = "fifo"},
    };
}

void bench_close(struct bench *bench)
{
    free(bench->program);
    kernel_free(&bench->kernel);
    provided_free(&bench->provided);
    workspace_close(&bench->workspace);
}
