/*
 * Starts the programs that touch a submission (compiler, linker, Bochs, GDB, the simulator) with
 * only the files they need, no network, and caps on memory, time and output. It uses no
 * namespaces, so it holds in a default container.
 */
#pragma once

#include "base/buffer.h"
#include "sandbox/job.h"

struct protections sandbox_protections(void);

/*
 * Starts the job and returns at once. The child dies with the caller, even after kill -9.
 * A program that cannot be started is the host's error and names the program.
 * Ctrl-C in an interactive job reaches the caller too, which should ignore SIGINT meanwhile.
 */
bool sandbox_start(const struct sandbox_job *job, pid_t *child, struct error *error);

/* Skips relative entries of PATH, which would mean the job's own folder. NULL if not found. */
char *sandbox_find_program(const char *name);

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
