/* Starting and stopping a job, as the parent sees it. */
#include "sandbox/sandbox.h"
#include "base/files.h"
#include "base/text.h"
#include "sandbox/layers.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* A job's process group is killed when its lifeline closes: see sandbox_tie. */
struct lifeline {
    pid_t child;
    int ends[2];
};

static ARRAY(struct lifeline) lifelines;

static bool switched_off(const char *layer)
{
    OWNED char *list = copy_string(or_empty(getenv("PAGELAB_SANDBOX_OFF")));
    for (char *rest = list; rest != NULL;)
        if (strcmp(strsep(&rest, ", "), layer) == 0)
            return true;
    return false;
}

struct protections sandbox_protections(void)
{
    return (struct protections){
        .landlock = !switched_off("landlock") && landlock_available(),
        .seccomp = !switched_off("seccomp") && call_filter_available(),
        .unprivileged = !switched_off("user") && job_user(false) != 0,
    };
}

char *sandbox_find_program(const char *name)
{
    if (strchr(name, '/') != NULL)
        return copy_string(name);
    const char *path = getenv("PATH");
    OWNED char *folders = copy_string(path == NULL ? "/usr/bin:/bin" : path);
    for (char *rest = folders; rest != NULL && *rest != '\0';) {
        OWNED char *program = format_string("%s/%s", strsep(&rest, ":"), name);
        if (program[0] == '/' && file_exists(program) && access(program, X_OK) == 0)
            return copy_string(program);
    }
    return NULL;
}

static bool is_unreaped_child(pid_t child)
{
    siginfo_t ending;
    return child > 0 && waitid(P_PID, (id_t)child, &ending, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static void close_pipe(const int ends[2])
{
    close(ends[0]);
    close(ends[1]);
}

/* Also drops the copies that a forked worker has of its parent's lifelines. */
static void close_unused_lifelines(void)
{
    size_t kept = 0;
    ARRAY_FOR_EACH (lifeline, &lifelines) {
        if (is_unreaped_child(lifeline->child))
            lifelines.items[kept++] = *lifeline;
        else
            close_pipe(lifeline->ends);
    }
    lifelines.count = kept;
}

/* Returns once the child has either become the program or said why it could not. */
static bool await_exec(int report, pid_t child, struct error *error)
{
    if (TEMP_FAILURE_RETRY(read(report, error, sizeof *error)) == 0)
        return true;
    sandbox_stop(child);
    return false;
}

static bool fork_and_launch(struct launch *launch, pid_t *child, struct error *error)
{
    int report[2];
    if (pipe2(report, O_CLOEXEC) != 0)
        return fail_errno(error, BLAME_HOST, "pipe");
    launch->report = report[1];
    pid_t forked = fork();
    if (forked == 0)
        launch_in_child(launch);
    bool ok = forked > 0 || fail_errno(error, BLAME_HOST, "fork");
    close(report[1]);
    ok = ok && await_exec(report[0], forked, error);
    close(report[0]);
    if (ok)
        *child = forked;
    return ok;
}

static bool start(const struct sandbox_job *job, pid_t *child, struct error *error)
{
    OWNED char *program = sandbox_find_program(job->argv[0]);
    if (program == NULL)
        return fail(error, BLAME_HOST, "it is not installed, or not in PATH");
    OWNED char *compiler = job->compiler != NULL ? sandbox_find_program(job->compiler) : NULL;
    struct launch launch = {.job = job,
                            .program = program,
                            .compiler = compiler,
                            .protections = sandbox_protections(),
                            .parent = getpid()};
    if (launch.protections.unprivileged) {
        launch.user = job_user(job->is_service);
        if (!job_user_give_folder(launch.user, job->folder, error))
            return false;
    }
    if (pipe2(launch.lifeline, O_CLOEXEC) != 0)
        return fail_errno(error, BLAME_HOST, "pipe");
    if (!fork_and_launch(&launch, child, error)) {
        close_pipe(launch.lifeline);
        return false;
    }
    ARRAY_PUSH(&lifelines, (struct lifeline){*child, {launch.lifeline[0], launch.lifeline[1]}});
    return true;
}

bool sandbox_start(const struct sandbox_job *job, pid_t *child, struct error *error)
{
    close_unused_lifelines();
    return start(job, child, error) || fail_within(error, "cannot start %s", job->argv[0]);
}

/*
 * Adopts and reaps the child's own children too. A container's first process may never do so,
 * and their remains would use up the process limit of later jobs.
 */
static void kill_and_reap(pid_t child, int *status, struct rusage *usage)
{
    int adopted_before = 0;
    prctl(PR_GET_CHILD_SUBREAPER, &adopted_before);
    prctl(PR_SET_CHILD_SUBREAPER, 1UL);
    kill(-child, SIGKILL);
    kill(child, SIGKILL); /* an interactive job leads no group */
    TEMP_FAILURE_RETRY(wait4(child, status, 0, usage));
    while (TEMP_FAILURE_RETRY(waitpid(-child, NULL, 0)) > 0)
        continue;
    prctl(PR_SET_CHILD_SUBREAPER, (unsigned long)adopted_before);
}

int sandbox_stop_measured(pid_t child, struct rusage *usage)
{
    int status = W_EXITCODE(0, SIGKILL);
    /* Once reaped, its number may be another process's. */
    if (is_unreaped_child(child))
        kill_and_reap(child, &status, usage);
    close_unused_lifelines();
    return status;
}

int sandbox_stop(pid_t child)
{
    return sandbox_stop_measured(child, NULL);
}

int sandbox_wait(pid_t child)
{
    siginfo_t ending;
    TEMP_FAILURE_RETRY(waitid(P_PID, (id_t)child, &ending, WEXITED | WNOWAIT));
    return sandbox_stop(child);
}
