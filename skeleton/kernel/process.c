#include "kernel/process.h"

#include "abi/syscall.h"
#include "arch/cpu.h"
#include "arch/descriptors.h"
#include "arch/x86.h"
#include "drivers/ata.h"
#include "kernel/config.h"
#include "kernel/journal.h"
#include "kernel/loader.h"
#include "kernel/probe.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"
#include "kernel/turn.h"
#include "mm/hooks.h"
#include "mm/private.h"

#define USER_STACK_PAGES 2

static unsigned cpus_running;
static unsigned processes;

void process_count_cpu(void)
{
    __atomic_fetch_add(&cpus_running, 1, __ATOMIC_SEQ_CST);
}

static void enter_ring_3(void)
{
    struct trap_frame frame = thread_current()->user_start;
    process_wait_while_suspended();
    trap_return(&frame);
}

static struct thread *prepare_actor(unsigned actor, struct address_space *space, unsigned cpu)
{
    __atomic_fetch_add(&space->threads, 1, __ATOMIC_SEQ_CST);
    probe(PROBE_ACTOR, actor, space->id, cpu, 0, 0);
    actor_thread(actor)->space = space;
    return actor_thread(actor);
}

/* As if `function(argument)` had just been called, on a new stack. */
static struct trap_frame first_frame(struct address_space *space, vaddr_t function,
                                     uint64_t argument)
{
    uint32_t flags = MAP_WRITABLE | (boot_config.paged_program ? 0 : MAP_WIRED);
    vaddr_t stack = space_map(space, 0, USER_STACK_PAGES, flags, LABEL_STACK, 0)->base;
    return (struct trap_frame){
        .rip = function,
        .rdi = argument,
        .rsp = stack + USER_STACK_PAGES * PAGE_SIZE - sizeof(uint64_t),
        .cs = USER_CODE_SELECTOR,
        .ss = USER_STACK_SELECTOR,
        .flags = FLAG_INTERRUPTS,
    };
}

void process_start_first(void)
{
    while (__atomic_load_n(&cpus_running, __ATOMIC_SEQ_CST) < cpu_count())
        cpu_relax();
    ata_init();
    page_manager_init();
    policy_select();
    hook_enter(HOOK_INIT, 0, 0, 0);
    vm_init();
    hook_leave(HOOK_INIT, VM_OK);
    daemon_start();

    processes = 1;
    struct address_space *space = space_create(1);
    struct thread *self = prepare_actor(0, space, 0);
    self->user_start = first_frame(space, loader_load(space), boot_config.seed);
    self->user_start.rsi = boot_config.arguments[0];
    self->user_start.rdx = boot_config.arguments[1];
    self->user_start.rcx = boot_config.arguments[2];
    self->user_start.r8 = boot_config.arguments[3];
    interrupts_disable();
    space_load(space);
    enter_ring_3();
}

static bool can_start(unsigned actor, unsigned cpu)
{
    return actor < ACTOR_MAX && actor_thread(actor)->start == NULL && cpu < cpu_count();
}

enum vm_result process_fork(const struct trap_frame *frame, unsigned actor, unsigned cpu,
                            uint32_t priority)
{
    if (!can_start(actor, cpu))
        return VM_BAD_ADDRESS;
    struct address_space *space = space_fork(thread_current()->space, priority);
    if (space == NULL)
        return VM_BAD_ADDRESS;
    __atomic_fetch_add(&processes, 1, __ATOMIC_SEQ_CST);
    struct thread *child = prepare_actor(actor, space, cpu);
    child->user_start = *frame;
    child->user_start.rax = FORK_CHILD;
    thread_start(child, cpu, enter_ring_3);
    return VM_OK;
}

enum vm_result process_add_thread(unsigned actor, unsigned cpu, vaddr_t function)
{
    if (!can_start(actor, cpu))
        return VM_BAD_ADDRESS;
    struct thread *thread = prepare_actor(actor, thread_current()->space, cpu);
    thread->user_start = first_frame(thread->space, function, actor);
    thread_start(thread, cpu, enter_ring_3);
    return VM_OK;
}

void process_exit(unsigned next)
{
    struct address_space *space = thread_current()->space;
    thread_current()->space = NULL;
    JOURNAL(RELEASE, space->threads);
    if (__atomic_sub_fetch(&space->threads, 1, __ATOMIC_SEQ_CST) == 0) {
        JOURNAL(ACQUIRE, space->threads);
        space_destroy(space);
        if (__atomic_sub_fetch(&processes, 1, __ATOMIC_SEQ_CST) == 0) {
            daemon_wait();
            probe(PROBE_ALL_EXITED, pages_alive(), 0, 0, 0, 0);
            thread_exit();
        }
    }
    schedule_leave();
    turn_give(next);
    thread_exit();
}

void process_wait_while_suspended(void)
{
    struct address_space *space = thread_current()->space;
    if (!space->suspended)
        return;
    thread_sleep_while(&space->suspended, true);
    JOURNAL(ACQUIRE, space->suspended);
}
