/* What the parts of a debugging session share. */
#pragma once

#include "debug/motion.h"
#include "debug/sleepers.h"
#include "run/test_run.h"

struct session {
    struct test_run *test_run;
    const struct submission *submission;
    const char *verdict;        /* of grading, as a sentence */
    bool verdict_is_at_end;     /* if the run breaks a rule, that is what the verdict says */
    bool runs_at_once;          /* to the broken rule; otherwise it waits before the first tick */
    uint64_t stop_at_reference; /* ends the run before this one, from 1; or 0 */
    const char *editor_folder;  /* NULL, or the real student/: GDB then talks to an editor */
    const char *script;         /* commands to run in place of the prompt, or NULL */
};

struct debugger {
    const struct session *session;
    struct bridge bridge;
    struct history history;
    struct motion motion;

    uint64_t entered_at[THREAD_MAX]; /* the tick at which each thread last called a hook */
    size_t console_shown;
    uint64_t selected;  /* GDB's thread */
    bool shows_culprit; /* the last stop was that of the thread which broke a rule */
    struct sleepers sleepers;
};

/* debugger.c */

/* Boots afresh, with a new judge, and runs up to `tick`. */
bool debugger_go_to(struct debugger *debugger, uint64_t tick, struct error *error);

/* Shows in GDB what the kernel has printed since the last call. */
void debugger_show_console(struct debugger *debugger);

/* Appends the verdict of grading, and what the judge has found in this run. */
void debugger_describe(const struct debugger *debugger, struct buffer *text);

/* window.c: answers an `m` packet, if its address is in the window. */
bool debugger_read_window(struct debugger *debugger, const char *arguments, struct buffer *reply);

/* requests.c: the packets that grading does not need. */
bool debugger_intercept(void *context, const char *packet, struct buffer *reply);

/* monitor.c: the `monitor` commands of gdb/debug.gdb. False for any other. */
bool debugger_monitor(struct debugger *debugger, const char *hex, struct buffer *reply);
