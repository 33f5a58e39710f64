/* Runs the program that native.c has built. */
#include "sim/native.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#define OUTPUT_LIMIT ((size_t)1 << 20)

enum {
    MAY_EXECUTE = 0x10,        /* MFD_EXEC, which Linux knows from 6.3 and may then insist on */
    FIRST_SPARE_DESCRIPTOR = 4 /* the sandbox replaces those below */
};

static bool run_within_limits(const struct sandbox_job *job, struct buffer *output,
                              struct sandbox_outcome *outcome, struct error *error)
{
    /* The sandbox fills in the outcome only for a job that started, and then fails only a hang. */
    *outcome = (struct sandbox_outcome){0};
    struct sandbox_job linked = *job;
    linked.compiler = "gcc"; /* the program may need libraries that came with its compiler */
    if (!sandbox_run(&linked, OUTPUT_LIMIT, output, outcome, error))
        return outcome->signal != 0 &&
               fail(error, BLAME_SUBMISSION, "your code went to sleep and did not wake up");
    if (outcome->out_of_time)
        return fail(error, BLAME_SUBMISSION, "your code needed more than %u s of CPU time",
                    job->cpu_seconds);
    if (outcome->output_was_cut)
        return fail(error, BLAME_SUBMISSION, "your code printed more than %zu MiB",
                    OUTPUT_LIMIT >> 20);
    return outcome->signal != SIGKILL ||
           fail(error, BLAME_HOST, "the program was killed from outside: is memory short?");
}

/* A descriptor, or -1 with errno set. */
static int copy_to_memory(const struct buffer *program)
{
    int file = memfd_create("program", MFD_CLOEXEC | MAY_EXECUTE);
    if (file < 0 && errno == EINVAL)
        file = memfd_create("program", MFD_CLOEXEC);
    if (file < 0)
        return -1;
    int spare = write_all(file, program->data, program->size)
                    ? fcntl(file, F_DUPFD_CLOEXEC, FIRST_SPARE_DESCRIPTOR)
                    : -1;
    close(file);
    return spare;
}

bool native_run(const struct sandbox_job *job, struct buffer *output,
                struct sandbox_outcome *outcome, struct error *error)
{
    OWNED char *path = format_string("%s/%s", job->folder, job->argv[0]);
    if (access(path, X_OK) == 0)
        return run_within_limits(job, output, outcome, error);

    OWNED_BUFFER program = {0};
    int copy = file_read(path, SIZE_MAX, &program, error) ? copy_to_memory(&program) : -1;
    if (copy < 0)
        return fail_errno(error, BLAME_HOST,
                          "set TMPDIR to a folder that is not mounted noexec: %s can be run "
                          "neither there nor from memory",
                          path);
    OWNED_STRINGS argv = {0};
    strings_add(&argv, "/proc/self/fd/%d", copy);
    for (const char *const *word = job->argv + 1; *word != NULL; word++)
        strings_add(&argv, "%s", *word);
    struct sandbox_job from_memory = *job;
    from_memory.argv = (const char *const *)argv.items;
    bool ok = run_within_limits(&from_memory, output, outcome, error);
    close(copy);
    return ok;
}
