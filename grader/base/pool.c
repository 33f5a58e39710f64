#include "base/pool.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static struct pool *volatile newest;

/* Cgroups 2 have "QUOTA PERIOD" in one file, and cgroups 1 in two. No limit is "max" or -1. */
static size_t cpus_in_quota(void)
{
    OWNED_BUFFER text = {0};
    struct error ignored;
    if (!file_read("/sys/fs/cgroup/cpu.max", 100, &text, &ignored) &&
        !(file_read("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", 100, &text, &ignored) &&
          file_read("/sys/fs/cgroup/cpu/cpu.cfs_period_us", 100, &text, &ignored)))
        return POOL_WIDTH_MAX;
    char *rest = NULL;
    long quota = strtol(buffer_text(&text), &rest, 10);
    long period = strtol(rest, NULL, 10);
    return quota > 0 && period > 0 ? (size_t)((quota + period - 1) / period) : POOL_WIDTH_MAX;
}

size_t pool_default_width(void)
{
    cpu_set_t allowed;
    size_t cpus =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
    size_t quota = cpus_in_quota();
    cpus = quota < cpus ? quota : cpus;
    return cpus < POOL_WIDTH_MAX ? cpus : POOL_WIDTH_MAX;
}

/* The allowed CPU with the fewest workers, if the pool is wide enough to fill them all. */
static int choose_cpu(const struct pool *pool)
{
    cpu_set_t allowed;
    if (pool->has_few_tasks || sched_getaffinity(0, sizeof allowed, &allowed) != 0 ||
        pool->width < (size_t)CPU_COUNT(&allowed))
        return -1;
    int chosen = -1;
    size_t fewest = SIZE_MAX;
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        size_t workers = 0;
        for (size_t i = 0; i < pool->count; i++)
            workers += pool->workers[i].cpu == (int)cpu;
        if (CPU_ISSET(cpu, &allowed) && workers < fewest) {
            chosen = (int)cpu;
            fewest = workers;
        }
    }
    return chosen;
}

/*
 * A worker and its Bochs take turns thousands of times. On one CPU, and with no preemption on
 * waking, a turn costs one switch instead of one for each line. A refusal only costs time.
 */
static void keep_to(int cpu)
{
    if (cpu < 0)
        return;
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET((size_t)cpu, &only);
    if (sched_setaffinity(0, sizeof only, &only) == 0)
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
}

static _Noreturn void run_worker(pool_work *work, void *context, size_t task, pid_t parent,
                                 int output)
{
    struct buffer result = {0};
    newest = NULL;
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(BLAME_HOST);
    work(context, task, &result);
    _exit(write_all(output, result.data, result.size) ? 0 : BLAME_HOST);
}

bool pool_start(struct pool *pool, pool_work *work, void *context, size_t task, struct error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(error, BLAME_HOST, "cannot make a pipe for a worker");
    fflush(NULL);
    pid_t parent = getpid();
    int cpu = choose_cpu(pool);
    pid_t process = fork();
    if (process == 0) {
        keep_to(cpu);
        run_worker(work, context, task, parent, ends[1]);
    }
    if (process < 0) {
        fail_errno(error, BLAME_HOST, "cannot start a worker");
        close(ends[0]);
    } else {
        pool->workers[pool->count] = (struct worker){process, ends[0], task, cpu};
        pool->count++;
        newest = pool;
    }
    close(ends[1]);
    return process > 0;
}

static size_t wait_for_output(const struct pool *pool)
{
    struct pollfd waiting[POOL_WIDTH_MAX];
    for (size_t i = 0; i < pool->count; i++)
        waiting[i] = (struct pollfd){.fd = pool->workers[i].output, .events = POLLIN};
    TEMP_FAILURE_RETRY(poll(waiting, pool->count, -1));
    for (size_t i = 0; i < pool->count; i++)
        if (waiting[i].revents != 0)
            return i;
    return 0;
}

/* A worker writes only when it has finished, so reading to the end holds nobody up. */
bool pool_collect(struct pool *pool, size_t *task, struct buffer *result, struct error *error)
{
    size_t index = wait_for_output(pool);
    struct worker worker = pool->workers[index];
    char chunk[65536];
    for (ssize_t size; (size = TEMP_FAILURE_RETRY(read(worker.output, chunk, sizeof chunk))) > 0;)
        buffer_add(result, chunk, (size_t)size);
    close(worker.output);
    pool->workers[index] = pool->workers[--pool->count];
    *task = worker.task;
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(worker.process, &status, 0));
    if (WIFSIGNALED(status))
        return fail(error, BLAME_HOST, "a worker died: %s", strsignal(WTERMSIG(status)));
    return status == 0 || fail(error, BLAME_HOST, "a worker gave up");
}

void pool_stop(struct pool *pool)
{
    for (; pool->count > 0; pool->count--) {
        const struct worker *worker = &pool->workers[pool->count - 1];
        kill(worker->process, SIGKILL);
        waitpid(worker->process, NULL, 0);
        close(worker->output);
    }
    if (newest == pool)
        newest = NULL;
}

void pool_abandon(void)
{
    if (newest != NULL)
        pool_stop(newest);
}
