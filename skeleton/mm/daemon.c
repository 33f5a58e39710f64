/* The paging daemon's thread: after every tick it calls vm_daemon, on the last CPU. */
#include "arch/cpu.h"
#include "kernel/config.h"
#include "kernel/journal.h"
#include "kernel/probe.h"
#include "kernel/thread.h"
#include "mm/hooks.h"
#include "mm/private.h"

static uint32_t rounds_asked, rounds_done;

static void run_daemon(void)
{
    for (;;) {
        thread_sleep_while(&rounds_asked, rounds_done);
        uint32_t asked = __atomic_load_n(&rounds_asked, __ATOMIC_SEQ_CST);
        JOURNAL(ACQUIRE, rounds_asked);
        hook_enter(HOOK_DAEMON, 0, 0, 0);
        vm_daemon();
        hook_leave(HOOK_DAEMON, VM_OK);
        __atomic_store_n(&rounds_done, asked, __ATOMIC_SEQ_CST);
        thread_wake(&rounds_done);
    }
}

void daemon_start(void)
{
    if (boot_config.clean_low > 0)
        thread_start(&threads[DAEMON_THREAD], cpu_count() - 1, run_daemon);
}

void daemon_wake(void)
{
    if (boot_config.clean_low > 0) {
        JOURNAL(RELEASE, rounds_asked);
        __atomic_fetch_add(&rounds_asked, 1, __ATOMIC_SEQ_CST);
        thread_wake(&rounds_asked);
    }
}

bool daemon_rests(void)
{
    return __atomic_load_n(&rounds_done, __ATOMIC_SEQ_CST) ==
           __atomic_load_n(&rounds_asked, __ATOMIC_SEQ_CST);
}

void daemon_wait(void)
{
    for (;;) {
        uint32_t done = __atomic_load_n(&rounds_done, __ATOMIC_SEQ_CST);
        if (done == __atomic_load_n(&rounds_asked, __ATOMIC_SEQ_CST))
            return;
        thread_sleep_while(&rounds_done, done);
    }
}
