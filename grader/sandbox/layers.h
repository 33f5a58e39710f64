/* The parts of the sandbox. Only sandbox*.c includes this. */
#pragma once

#include "sandbox/job.h"

#include <sys/resource.h>

struct launch;

/* files.c: which paths can be opened. */
bool landlock_available(void);

/* Opens the listed paths, so it comes before the change of folder and of user. */
bool landlock_prepare(const struct launch *launch, int *ruleset, struct error *error);
bool landlock_enforce(int ruleset, struct error *error);

/* calls.c: which system calls can be made. */
bool call_filter_available(void);
bool call_filter_enforce(const struct sandbox_job *job, struct error *error);

/* user.c: who the job is. The group has the same number as the user. */

/* The user for this process's jobs or services, or 0 if it cannot switch to one. */
uid_t job_user(bool is_service);
bool job_user_give_folder(uid_t user, const char *folder, struct error *error);
bool job_user_become(uid_t user);
bool capabilities_drop(void);

/* child.c: from fork to exec. */
struct launch {
    const struct sandbox_job *job;
    const char *program, *compiler; /* as found in PATH; the second may be NULL */
    struct protections protections;
    uid_t user;
    pid_t parent;
    int lifeline[2]; /* a pipe that only the parent keeps open */
    int report;      /* takes a struct error if the program does not start; exec closes it */
};

_Noreturn void launch_in_child(struct launch *launch);

/* sandbox.c: sandbox_stop, which also tells what the child and those it waited for used. */
int sandbox_stop_measured(pid_t child, struct rusage *usage);
