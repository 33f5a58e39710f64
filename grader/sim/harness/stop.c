#include "sim/harness/stop.h"

#include "kernel/debug.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    MESSAGE_SIZE = 400,
    CONSOLE_SIZE = 32 * 1024,
    ALARM_MICROSECONDS = 50000,
    ALARMS_PER_CALL = 20,
};

volatile struct student_call student_call;

#define FORMAT_INTO(text, format)                         \
    do {                                                  \
        va_list arguments;                                \
        va_start(arguments, format);                      \
        vsnprintf(text, sizeof(text), format, arguments); \
        va_end(arguments);                                \
    } while (0)

void host_fail(enum stop kind, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    watchdog_stop();
    FORMAT_INTO(message, format);
    host_stop(kind, message);
}

void kprintf(const char *format, ...)
{
    static int printed;
    char text[MESSAGE_SIZE];
    if (printed >= CONSOLE_SIZE)
        return;
    FORMAT_INTO(text, format);
    printed += dprintf(STDOUT_FILENO, "%s", text);
}

void panic(const char *format, ...)
{
    char text[MESSAGE_SIZE];
    FORMAT_INTO(text, format);
    host_fail(STOP_INSIDE, "panic: %s", text);
}

void panic_in(const char *function, uintptr_t where, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    (void)function;
    (void)where;
    FORMAT_INTO(text, format);
    host_fail(STOP_INSIDE, "panic: %s", text);
}

void not_written(const char *hook)
{
    host_fail(STOP_UNWRITTEN, "%s", hook);
}

/*
 * Alarms that arrive while the process waits for a CPU merge into one. So each alarm that is
 * counted means a turn on the CPU, and a busy host cannot make a sound call look endless.
 */
static void on_alarm(int number)
{
    static uint64_t watched;
    static unsigned alarms;
    (void)number;
    alarms = student_call.name != NULL && student_call.count == watched ? alarms + 1 : 0;
    watched = student_call.count;
    if (alarms == ALARMS_PER_CALL)
        host_fail(STOP_INSIDE, "`%s` does not return: is a loop endless?", student_call.name);
}

static void set_alarms(suseconds_t microseconds)
{
    struct timeval period = {.tv_usec = microseconds};
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

void watchdog_start(void)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    set_alarms(ALARM_MICROSECONDS);
}

void watchdog_stop(void)
{
    set_alarms(0);
}
