/*
 * The files in host/ are compiled at run time, together with a student's policies, into two
 * programs: the simulator and the unit tests. This part stands in for kernel/debug.h, and ends a
 * run whose student code gives up or does not return.
 */
#pragma once

#include <stdint.h>

enum stop {
    STOP_NONE,
    STOP_UNWRITTEN, /* the message is the stub's name */
    STOP_INSIDE,    /* student code is on the stack, so a backtrace shows the line */
    STOP_AFTER,     /* student code has returned something wrong */
};

/* Each of the two programs defines this. */
_Noreturn void host_stop(enum stop kind, const char *message);

_Noreturn void host_fail(enum stop kind, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

struct student_call {
    const char *name; /* NULL between calls */
    uint64_t count;
};

extern volatile struct student_call student_call;

/* Every call into student code goes through this. */
#define CALL_STUDENT(hook, ...)     \
    do {                            \
        student_call.name = (hook); \
        student_call.count++;       \
        __VA_ARGS__;                \
        student_call.name = NULL;   \
    } while (0)

/* From now on a call that does not return ends the run. */
void watchdog_start(void);
void watchdog_stop(void);
