/* The program behind `pagelab sim`: one policy, one trace, one number of frames. */
#include "sim/harness/frames.h"
#include "sim/harness/stop.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

enum { SIGNAL_STACK_SIZE = 256 * 1024 };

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

static void simulate(struct sim_request request, const reference_t *references, FILE *faults)
{
    uint32_t since_tick = 0;
    for (uint32_t i = 0; i < request.references; i++) {
        struct page_fault fault = {.reference = i};
        answer.reference = i + 1;
        if (frames_access(REFERENCE_PAGE(references[i]), references[i] & REFERENCE_STORE, &fault) ==
            ACCESS_FAULT) {
            answer.counts.faults++;
            if (request.lists_faults)
                fwrite(&fault, sizeof fault, 1, faults);
        }
        if (++since_tick == request.tick_every) {
            since_tick = 0;
            frames_tick();
        }
    }
    answer.counts.writebacks = frames_writebacks();
}

static const struct sim_request *map_request(void)
{
    struct stat status;
    if (fstat(STDIN_FILENO, &status) != 0)
        return MAP_FAILED;
    return mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, STDIN_FILENO,
                0);
}

int main(void)
{
    const struct sim_request *request = map_request();
    FILE *faults = fdopen(ANSWER_DESCRIPTOR, "w");
    if (request == MAP_FAILED || faults == NULL || fseek(faults, sizeof answer, SEEK_SET) != 0) {
        perror("simulator");
        return EXIT_FAILURE;
    }
    const struct policy *policy = frames_find_policy(request->policy);
    if (policy == NULL)
        finish(SIM_NO_SUCH_POLICY);
    frames_start(policy, &request->settings);
    catch_crashes();
    watchdog_start();
    uint64_t start = cpu_nanoseconds();
    simulate(*request, (const reference_t *)(request + 1), faults);
    answer.nanoseconds = cpu_nanoseconds() - start;
    finish(fflush(faults) == 0 ? SIM_FINISHED : SIM_VANISHED);
}
