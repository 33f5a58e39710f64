#include "machine/gdb.h"

#include "machine/images.h"
#include "sandbox/sandbox.h"

#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SILENCE_LIMIT_SECONDS 120
#define CPU_SECONDS 120 /* a guest's memory, or a script, could keep GDB busy for ever */
#define MEMORY_LIMIT ((size_t)512 << 20)
#define OUTPUT_LIMIT 32768

/* A socket's path has at most 107 bytes, so it is named from inside its folder. */
static bool listen_in(const char *folder, int *listener)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = "bridge"};
    int here = open(".", O_PATH | O_CLOEXEC);
    *listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool ok = *listener >= 0 && chdir(folder) == 0 &&
              bind(*listener, (struct sockaddr *)&address, sizeof address) == 0 &&
              listen(*listener, 1) == 0;
    /* A folder that cannot be entered again was of no use as a working folder either. */
    if (here < 0 || fchdir(here) != 0)
        ok = ok && chdir("/") == 0;
    close(here);
    return ok;
}

/* `job` has the folder and the descriptors. */
static bool launch(struct gdb *gdb, struct sandbox_job job, const char *const *arguments,
                   struct error *error)
{
    /* With no PATH, GDB skips running iconv. */
    static const char *const environment[] = {"PATH=.", NULL};
    static const char *const common[] = {GDB_PROGRAM, "-nx", "-quiet", "-iex=set auto-load off",
                                         "-iex=maintenance set worker-threads 0"};
    OWNED_STRINGS argv = {0};
    for (size_t i = 0; i < COUNT_OF(common); i++)
        strings_add(&argv, "%s", common[i]);
    for (; *arguments != NULL; arguments++)
        strings_add(&argv, "%s", *arguments);
    job.argv = (const char *const *)argv.items;
    job.environment = environment;
    job.needs_unix_socket = true;
    job.memory_limit = MEMORY_LIMIT;
    if (!listen_in(job.folder, &gdb->listener))
        return fail_errno(error, BLAME_HOST, "cannot make a socket for GDB in %s", job.folder);
    /* A GDB that has Python complains if it cannot read these. */
    glob_t settings = {0};
    glob("/etc/python3*/sitecustomize.py", 0, NULL, &settings);
    job.readable = (const char *const *)settings.gl_pathv;
    bool ok = sandbox_start(&job, &gdb->process, error);
    globfree(&settings);
    return ok;
}

bool gdb_start(struct gdb *gdb, const struct provided *provided, struct error *error)
{
    /* With no data folder, a GDB that has Python skips most of starting it. */
    static const char *const arguments[] = {"--data-directory=.", "-batch", "-x", "grade.gdb",
                                            NULL};
    int output[2];
    *gdb = (struct gdb){.listener = -1, .output = -1, .connection = -1};
    gdb->folder = workspace_folder(provided->workspace, "gdb", error);
    if (gdb->folder == NULL || !scripts_copy(provided, gdb->folder, error))
        return false;
    if (pipe2(output, O_CLOEXEC) != 0)
        return fail_errno(error, BLAME_HOST, "cannot make a pipe for GDB");
    gdb->output = output[0];
    struct sandbox_job job = {.folder = gdb->folder,
                              .input = -1,
                              .output = output[1],
                              .errors = output[1],
                              .is_service = true,
                              .file_size_limit = GDB_FILE_LIMIT,
                              .cpu_seconds = CPU_SECONDS};
    bool ok = launch(gdb, job, arguments, error);
    close(output[1]);
    return ok;
}

bool gdb_start_interactive(struct gdb *gdb, const char *folder, const char *const *arguments,
                           struct error *error)
{
    int life[2]; /* nothing is written to this pipe: it only closes when GDB ends */
    *gdb = (struct gdb){.listener = -1, .output = -1, .connection = -1, .is_interactive = true};
    if (pipe2(life, O_CLOEXEC) != 0)
        return fail_errno(error, BLAME_HOST, "cannot make a pipe for GDB");
    gdb->output = life[0];
    struct sandbox_job job = {.folder = folder,
                              .input = STDIN_FILENO,
                              .output = STDOUT_FILENO,
                              .errors = STDERR_FILENO,
                              .channel = life[1],
                              .interactive = true};
    bool ok = launch(gdb, job, arguments, error);
    close(life[1]);
    return ok;
}

bool gdb_accept(struct gdb *gdb, struct error *error)
{
    /* The two take turns, which is cheaper on one CPU. A refusal only costs time. */
    cpu_set_t cpus;
    if (!gdb->is_interactive && sched_getaffinity(0, sizeof cpus, &cpus) == 0)
        sched_setaffinity(gdb->process, sizeof cpus, &cpus);
    struct pollfd waiting[] = {{.fd = gdb->listener, .events = POLLIN}, {.fd = gdb->output}};
    if (poll(waiting, COUNT_OF(waiting), SILENCE_LIMIT_SECONDS * 1000) > 0 &&
        waiting[0].revents != 0)
        gdb->connection = accept4(gdb->listener, NULL, NULL, SOCK_CLOEXEC);
    struct timeval limit = {.tv_sec = gdb->is_interactive ? 0 : SILENCE_LIMIT_SECONDS};
    return (gdb->connection >= 0 &&
            setsockopt(gdb->connection, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) == 0) ||
           fail(error, BLAME_HOST, "GDB did not connect to the bridge");
}

void gdb_collect(struct gdb *gdb, struct buffer *printed)
{
    struct pollfd waiting = {.fd = gdb->output, .events = POLLIN};
    char chunk[4096];
    ssize_t size;
    while (printed->size < OUTPUT_LIMIT && poll(&waiting, 1, 0) > 0 &&
           (size = read(gdb->output, chunk, sizeof chunk)) > 0)
        buffer_add(printed, chunk, (size_t)size);
}

void gdb_stop(struct gdb *gdb)
{
    if (gdb->process > 0)
        sandbox_stop(gdb->process);
    const int descriptors[] = {gdb->listener, gdb->output, gdb->connection};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++)
        if (descriptors[i] > 0)
            close(descriptors[i]);
    folder_discard(&gdb->folder);
    *gdb = (struct gdb){0};
}
