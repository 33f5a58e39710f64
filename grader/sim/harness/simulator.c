/* The program behind `pagelab sim`: one policy, one trace, one number of frames. */
#include "sim/harness/frames.h"
#include "sim/harness/stop.h"
#include "sim/harness/ties.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

enum { SIGNAL_STACK_SIZE = 256 * 1024, BLOCK_REFERENCES = 16384 };

static struct sim_answer answer;

static _Noreturn void finish(enum sim_ending ending)
{
    answer.ending = ending;
    _exit(pwrite(ANSWER_DESCRIPTOR, &answer, sizeof answer, 0) == sizeof answer ? 0 : 1);
}

/* A return address lies after its call, perhaps on the next line. */
static _Unwind_Reason_Code note_caller(struct _Unwind_Context *context, void *argument)
{
    size_t *depth = argument;
    int is_exact;
    uint64_t address = _Unwind_GetIPInfo(context, &is_exact);
    answer.backtrace[(*depth)++] = address - !is_exact;
    return *depth < BACKTRACE_MAX ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void host_stop(enum stop kind, const char *message)
{
    size_t depth = 0;
    snprintf(answer.message, sizeof answer.message, "%s", message);
    if (kind != STOP_AFTER)
        _Unwind_Backtrace(note_caller, &depth);
    finish(kind == STOP_UNWRITTEN ? SIM_UNWRITTEN : SIM_FAILED);
}

static void on_crash(int number)
{
    host_fail(STOP_INSIDE, "it crashed (%s); `make check` may say more", strsignal(number));
}

/* On a stack of its own, so that endless recursion is caught too. */
static void catch_crashes(void)
{
    static char stack[SIGNAL_STACK_SIZE];
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    struct sigaction action = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK};
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < sizeof crashes / sizeof crashes[0]; i++)
        sigaction(crashes[i], &action, NULL);
}

static uint64_t cpu_nanoseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static void simulate(struct sim_request request, FILE *faults)
{
    static reference_t block[BLOCK_REFERENCES];
    uint32_t tied_until = ties_start(request.policy, request.settings.frames) ? TIES_REFERENCES : 0;
    uint32_t since_tick = 0;
    uint32_t ticks = 0;
    for (uint32_t i = 0; i < request.references; i++) {
        if (i % BLOCK_REFERENCES == 0 &&
            pread(STDIN_FILENO, block, sizeof block, (off_t)(i * sizeof *block)) <= 0)
            finish(SIM_VANISHED);
        reference_t reference = block[i % BLOCK_REFERENCES];
        struct page_fault fault = {.reference = i};
        answer.reference = i + 1;
        bool is_fault = frames_access(REFERENCE_PAGE(reference), reference & REFERENCE_STORE,
                                      &fault) == ACCESS_FAULT;
        answer.counts.faults += is_fault;
        if (is_fault && request.lists_faults)
            fwrite(&fault, sizeof fault, 1, faults);
        if (i < tied_until)
            ties_note(fault.frame, is_fault, fault.victim != PAGE_NONE, ticks, &answer.ties);
        if (++since_tick == request.tick_every) {
            since_tick = 0;
            ticks++;
            frames_tick();
        }
    }
    answer.counts.writebacks = frames_writebacks();
}

int main(void)
{
    struct sim_request request;
    FILE *faults = fdopen(ANSWER_DESCRIPTOR, "w");
    if (pread(ANSWER_DESCRIPTOR, &request, sizeof request, sizeof answer) != sizeof request ||
        faults == NULL || fseek(faults, sizeof answer, SEEK_SET) != 0) {
        perror("simulator");
        return EXIT_FAILURE;
    }
    const struct policy *policy = frames_find_policy(request.policy);
    if (policy == NULL)
        finish(SIM_NO_SUCH_POLICY);
    frames_start(policy, &request.settings);
    catch_crashes();
    watchdog_start();
    uint64_t start = cpu_nanoseconds();
    simulate(request, faults);
    answer.nanoseconds = cpu_nanoseconds() - start;
    finish(fflush(faults) == 0 ? SIM_FINISHED : SIM_VANISHED);
}
