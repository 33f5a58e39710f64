/* Running a job to its end and collecting what it prints. */
#include "sandbox/layers.h"
#include "sandbox/sandbox.h"

#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    /* The wall clock only catches a job that hangs, so it leaves room for a very busy host. */
    PATIENCE_SECONDS = 60,
    PATIENCE_PER_CPU_SECOND = 20,
    LOOK_AGAIN_MILLISECONDS = 100
};

struct collector {
    int socket;
    struct buffer *output;
    size_t room;
    bool closed;
    bool cut;
};

/* Takes what has arrived, without waiting. */
static void collect(struct collector *collector)
{
    while (!collector->closed && !collector->cut) {
        char chunk[16384];
        ssize_t size = recv(collector->socket, chunk, sizeof chunk, MSG_DONTWAIT);
        collector->closed = size == 0;
        if (size <= 0)
            return;
        collector->cut = (size_t)size > collector->room;
        size_t kept = collector->cut ? collector->room : (size_t)size;
        buffer_add(collector->output, chunk, kept);
        collector->room -= kept;
    }
}

static bool has_ended(pid_t child)
{
    siginfo_t ending = {0};
    return waitid(P_PID, (id_t)child, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ending.si_pid == child;
}

static time_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec;
}

/* The end of the output is not the end of the job: either can come first. False if it hangs. */
static bool follow(pid_t child, unsigned cpu_seconds, struct collector *collector)
{
    time_t deadline = now() + PATIENCE_SECONDS + (time_t)cpu_seconds * PATIENCE_PER_CPU_SECOND;
    useconds_t pause = 50;
    while (!collector->cut && !has_ended(child)) {
        if (cpu_seconds != 0 && now() > deadline)
            return false;
        if (collector->closed) {
            usleep(pause);
            if (pause < LOOK_AGAIN_MILLISECONDS * 1000)
                pause *= 2;
        } else {
            poll(&(struct pollfd){collector->socket, POLLIN, 0}, 1, LOOK_AGAIN_MILLISECONDS);
            collect(collector);
        }
    }
    return true;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/*
 * When cc1 hits the limit, gcc merely exits with an error, so only the time used tells. The
 * kernel enforces the limit by a coarser clock than it reports: hence the margin. A SIGXCPU that
 * comes far too early is another's, or from a lower limit of the host.
 */
static bool ran_out_of_time(unsigned cpu_seconds, int status, double used)
{
    double share = WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU ? 0.5 : 0.9;
    return cpu_seconds != 0 && status != 0 && used >= share * cpu_seconds;
}

static bool finish(const struct sandbox_job *job, pid_t child, struct collector *collector,
                   struct sandbox_outcome *outcome, struct error *error)
{
    bool ended = follow(child, job->cpu_seconds, collector);
    struct rusage usage = {0};
    int status = sandbox_stop_measured(child, &usage);
    collect(collector);
    double used = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    *outcome = (struct sandbox_outcome){
        .exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
        .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
        .cpu_seconds = used,
        .out_of_time = ran_out_of_time(job->cpu_seconds, status, used),
        .output_was_cut = collector->cut,
    };
    return ended || outcome->out_of_time ||
           fail(error, BLAME_HOST, "%s hangs: it neither ends nor uses its CPU time", job->argv[0]);
}

bool sandbox_run(const struct sandbox_job *job, size_t output_limit, struct buffer *output,
                 struct sandbox_outcome *outcome, struct error *error)
{
    /* A pipe could be opened again by name, and #include "/dev/stdout" would wait on it forever. */
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_errno(error, BLAME_HOST, "cannot start %s: socketpair", job->argv[0]);
    shutdown(ends[0], SHUT_WR);
    struct sandbox_job captured = *job;
    captured.output = captured.errors = ends[1];
    pid_t child;
    bool ok = sandbox_start(&captured, &child, error);
    close(ends[1]);
    struct collector collector = {.socket = ends[0], .output = output, .room = output_limit};
    ok = ok && finish(job, child, &collector, outcome, error);
    close(ends[0]);
    return ok;
}
