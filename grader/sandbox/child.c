/* What the child does between fork and exec. The order of the steps in `confine` matters. */
#include "base/files.h"
#include "base/pool.h"
#include "sandbox/layers.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    CHANNEL_DESCRIPTOR = 3,
    FIRST_SPARE_DESCRIPTOR = 4,
    CLOSE_ON_EXEC_ONLY = 1 << 2, /* CLOSE_RANGE_CLOEXEC, which older headers lack */
    PROCESS_LIMIT = 64,
    DESCRIPTOR_LIMIT = 256 /* without /proc, GDB tries every number up to the limit */
};

/* A blocked signal of a real crash still ends the job, so such an end is the job's own doing. */
static void reset_signals(const struct sandbox_job *job)
{
    static const int needed[] = {SIGXCPU, SIGXFSZ, SIGCHLD};
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigset_t blocked;
    sigemptyset(&blocked);
    if (job->blocks_signals)
        sigfillset(&blocked);
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        sigdelset(&blocked, needed[i]);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
}

static void leave_terminal(void)
{
    int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (terminal >= 0) {
        ioctl(terminal, TIOCNOTTY);
        close(terminal);
    }
}

/* The kernel is asked to send SIGKILL in place of SIGIO. Where it will not, the CPU limit remains.
 */
void sandbox_tie(const int lifeline[2], pid_t process)
{
    for (int i = 0; i < 2; i++)
        if (fcntl(lifeline[i], F_SETOWN, process) == 0 &&
            fcntl(lifeline[i], F_SETSIG, SIGKILL) == 0)
            fcntl(lifeline[i], F_SETFL, O_ASYNC);
}

/* The parent-death signal reaches gcc but not the cc1 below it. The lifeline reaches the group. */
static bool form_group(const struct launch *launch, struct error *error)
{
    if (launch->job->interactive)
        return true;
    leave_terminal();
    if (setpgid(0, 0) != 0)
        return fail_errno(error, BLAME_HOST, "setpgid");
    sandbox_tie(launch->lifeline, -getpid());
    return true;
}

static bool close_all_on_exec(struct error *error)
{
    if (syscall(SYS_close_range, 0, ~0U, CLOSE_ON_EXEC_ONLY) == 0)
        return true;
    OWNED_STRINGS numbers = {0};
    if (!folder_list("/proc/self/fd", "*", &numbers, error))
        return fail_errno(error, BLAME_HOST, "cannot list the open descriptors");
    ARRAY_FOR_EACH (number, &numbers)
        fcntl(atoi(*number), F_SETFD, FD_CLOEXEC);
    return true;
}

static int copy_to_spare(int descriptor)
{
    if (descriptor < 0)
        descriptor = open("/dev/null", O_RDWR | O_CLOEXEC);
    return fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_SPARE_DESCRIPTOR);
}

/* Copies all out of the way first, since one's source may be another's target. */
static bool arrange_descriptors(struct launch *launch, struct error *error)
{
    const struct sandbox_job *job = launch->job;
    int sources[] = {job->input, job->output, job->errors, job->channel};
    int count = job->channel > 0 ? CHANNEL_DESCRIPTOR + 1 : CHANNEL_DESCRIPTOR;
    if (launch->report < FIRST_SPARE_DESCRIPTOR)
        launch->report = copy_to_spare(launch->report);
    for (int target = 0; target < count; target++)
        sources[target] = copy_to_spare(sources[target]);
    if (!close_all_on_exec(error))
        return false;
    for (int target = 0; target < count; target++)
        if (dup2(sources[target], target) < 0)
            return fail_errno(error, BLAME_HOST, "cannot set up descriptor %d", target);
    return true;
}

/* A stricter limit that the host has set stays. */
static bool lower_limit(unsigned resource, rlim_t soft, rlim_t hard)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0)
        return false;
    limit.rlim_max = hard < limit.rlim_max ? hard : limit.rlim_max;
    limit.rlim_cur = soft < limit.rlim_max ? soft : limit.rlim_max;
    return setrlimit(resource, &limit) == 0;
}

static bool cap(unsigned resource, rlim_t value)
{
    return value == 0 || lower_limit(resource, value, value);
}

/* The kernel counts all threads of a user, so only a user of our own can be capped. */
static rlim_t process_limit(const struct launch *launch)
{
    rlim_t debugger_threads = (rlim_t)sysconf(_SC_NPROCESSORS_ONLN);
    rlim_t services = launch->job->is_service ? 2 * POOL_WIDTH_MAX : 0; /* a GDB and a Bochs each */
    return launch->user == 0 ? 0 : PROCESS_LIMIT + debugger_threads + services;
}

static bool set_limits(const struct launch *launch, struct error *error)
{
    const struct sandbox_job *job = launch->job;
    rlim_t seconds = job->cpu_seconds; /* SIGXCPU first, then SIGKILL for a job that ignores it */
    bool ok = lower_limit(RLIMIT_CORE, 0, 0) && cap(RLIMIT_NPROC, process_limit(launch)) &&
              cap(RLIMIT_NOFILE, DESCRIPTOR_LIMIT) && cap(RLIMIT_FSIZE, job->file_size_limit) &&
              (seconds == 0 || lower_limit(RLIMIT_CPU, seconds, seconds + 1));
    return ok || fail_errno(error, BLAME_HOST, "cannot set its limits");
}

static bool drop_privileges(const struct launch *launch, struct error *error)
{
    if (launch->user != 0 && !job_user_become(launch->user))
        return fail_errno(error, BLAME_HOST, "cannot become user %u", launch->user);
    if (!capabilities_drop() || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0)
        return fail_errno(error, BLAME_HOST, "cannot give up privileges");
    return true;
}

/* A change of user clears the signal, and a parent that is dead already will not send it. */
static bool die_with_parent(pid_t parent, struct error *error)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0)
        return fail_errno(error, BLAME_HOST, "cannot set the parent-death signal");
    return getppid() == parent || fail(error, BLAME_HOST, "the grader has ended");
}

static bool confine(struct launch *launch, struct error *error)
{
    const struct sandbox_job *job = launch->job;
    const struct protections *use = &launch->protections;
    int ruleset = -1;
    reset_signals(job);
    umask(022);
    return form_group(launch, error) && arrange_descriptors(launch, error) &&
           (!use->landlock || landlock_prepare(launch, &ruleset, error)) &&
           (chdir(job->folder) == 0 ||
            fail_errno(error, BLAME_HOST, "cannot enter %s", job->folder)) &&
           drop_privileges(launch, error) && die_with_parent(launch->parent, error) &&
           set_limits(launch, error) && (!use->landlock || landlock_enforce(ruleset, error)) &&
           (!use->seccomp || call_filter_enforce(job, error));
}

static void add_default(struct strings *environment, const char *name, const char *value)
{
    size_t length = strlen(name);
    ARRAY_FOR_EACH (entry, environment)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return;
    strings_add(environment, "%s=%s", name, value);
}

/* A compiler looks in PATH for itself and for its assembler. */
static char *search_path(const char *program)
{
    if (program[0] != '/')
        return copy_string("/usr/bin:/bin");
    return format_string("%.*s:/usr/bin:/bin", (int)(strrchr(program, '/') - program), program);
}

static void make_environment(const struct launch *launch, struct strings *environment)
{
    const struct sandbox_job *job = launch->job;
    for (const char *const *entry = job->environment; entry != NULL && *entry != NULL; entry++)
        strings_add(environment, "%s", *entry);
    OWNED char *path = search_path(launch->program);
    const char *terminal = getenv("TERM");
    add_default(environment, "PATH", path);
    add_default(environment, "TERM", job->interactive && terminal != NULL ? terminal : "dumb");
    add_default(environment, "LC_ALL", "C");
    /* Relative, because the job's user may not be allowed through the folder's parents. */
    add_default(environment, "HOME", ".");
    add_default(environment, "TMPDIR", ".");
    if (job->uses_sanitizers)
        add_default(environment, "LSAN_OPTIONS", "detect_leaks=0");
}

void launch_in_child(struct launch *launch)
{
    struct error error = {0};
    struct strings environment = {0};
    make_environment(launch, &environment);
    if (confine(launch, &error)) {
        /* Last, since this copy of the grader may be over the limit and could allocate no more. */
        if (cap(RLIMIT_AS, launch->job->memory_limit))
            execve(launch->program, (char *const *)launch->job->argv, environment.items);
        fail_errno(&error, BLAME_HOST, "cannot run %s", launch->program);
    }
    write_all(launch->report, &error, sizeof error);
    _exit(127);
}
