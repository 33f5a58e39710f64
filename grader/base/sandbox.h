/*
 * Starts the programs that touch a submission (compiler, linker, Bochs, GDB, the simulator) with
 * only the files they need, no network, and caps on memory, time and output. It uses no
 * namespaces, so it holds in a default container.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <stddef.h>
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

struct protections sandbox_protections(void);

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

/*
 * Starts the job and returns at once. The child dies with the caller, even after kill -9.
 * A program that cannot be started is the host's error and names the program.
 * Ctrl-C in an interactive job reaches the caller too, which should ignore SIGINT meanwhile.
 */
bool sandbox_start(const struct sandbox_job *job, pid_t *child, struct error *error);

/* Skips relative entries of PATH, which would mean the job's own folder. NULL if not found. */
char *sandbox_find_program(const char *name);

/* The process, or group if negative, is killed once either end of this pipe sees the other close.
 */
void sandbox_tie(const int lifeline[2], pid_t process);

/* Kills the child and all that it started, and reaps it. Returns its wait status. */
int sandbox_stop(pid_t child);

/* Waits until the child ends by itself, then acts as sandbox_stop. */
int sandbox_wait(pid_t child);

struct sandbox_outcome {
    int exit_status;     /* -1 if a signal ended it */
    int signal;          /* 0 if it exited */
    double cpu_seconds;  /* with those of its children */
    bool out_of_time;    /* used up the job's cpu_seconds */
    bool output_was_cut; /* printed more than `output_limit` and was stopped */
};

/*
 * Runs the job to its end, with stdout and stderr appended to `output` (the job's own `output`
 * and `errors` are not used). A job that sleeps far past its CPU limit is the host's error.
 */
bool sandbox_run(const struct sandbox_job *job, size_t output_limit, struct buffer *output,
                 struct sandbox_outcome *outcome, struct error *error);
