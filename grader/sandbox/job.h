/* What a confined program may do. */
#pragma once

#include "base/error.h"

#include <sys/types.h>

/*
 * What this host can enforce. PAGELAB_SANDBOX_OFF, a comma list of landlock, seccomp and user,
 * switches layers off, so that tests can show that each holds alone.
 */
struct protections {
    bool landlock;     /* only the listed paths can be opened */
    bool seccomp;      /* no network, no tracing, no signals to others */
    bool unprivileged; /* started as root, so children run as a user of their own */
};

/*
 * Under root the job runs as a user of its own, who is given `folder` (mode 0700) and all in it
 * but hard links. So the folder must be a scratch folder, the job names its files by relative
 * paths, and what is `readable` must be open to every user, as must the folders above it.
 */
struct sandbox_job {
    const char *const *argv;        /* argv[0] is looked up in PATH */
    const char *const *environment; /* added to a minimal fixed one; NULL-ended, or NULL */
    const char *folder;             /* the working folder, and the only one it may write */
    const char *const *readable;    /* beyond the system's own; NULL-ended, or NULL */
    const char *compiler;           /* it may also read what this one may; or NULL */
    int input, output, errors;      /* descriptors for 0, 1 and 2; -1 is /dev/null */
    int channel;                    /* becomes descriptor 3 if above 0 */
    bool needs_pty;                 /* Bochs's terminal display opens one */
    bool needs_unix_socket;         /* GDB connects to the bridge through one */
    bool uses_sanitizers;           /* may read its own /proc entry; no leak check, which traces */
    bool interactive;               /* keeps the caller's terminal and process group */
    bool is_service;        /* serves many runs, and has a user apart from the other jobs' */
    bool blocks_signals;    /* of those sent from outside, but for SIGKILL and the limits' */
    size_t memory_limit;    /* bytes of address space; 0: no limit */
    size_t file_size_limit; /* bytes in any one file; 0: no limit */
    unsigned cpu_seconds;   /* 0: no limit */
};
/* The process, or group if negative, is killed once one end of the pipe sees the other close. */
void sandbox_tie(const int lifeline[2], pid_t process);
