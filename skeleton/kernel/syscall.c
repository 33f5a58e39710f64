#include "kernel/syscall.h"

#include "abi/syscall.h"
#include "arch/tlb_refill.h"
#include "drivers/disk.h"
#include "kernel/config.h"
#include "kernel/process.h"
#include "kernel/race.h"
#include "kernel/schedule.h"
#include "kernel/thread.h"
#include "kernel/turn.h"
#include "mm/private.h"

static uint64_t map(struct address_space *space, const struct trap_frame *frame)
{
    uint32_t flags = frame->rsi & (MAP_WRITABLE | MAP_SHARED | MAP_FILE | MAP_LARGE);
    struct mapping *mapping = space_map(space, 0, (uint32_t)frame->rdi, flags,
                                        (uint32_t)frame->rdx % LABEL_COUNT, (block_t)frame->rcx);
    return mapping != NULL ? mapping->base : 0;
}

uint64_t syscall_handle(const struct trap_frame *frame)
{
    struct address_space *space = thread_current()->space;
    unsigned first = (unsigned)frame->rdi;
    unsigned second = (unsigned)frame->rsi;
    switch (frame->rax) {
    case SYS_MAP:
        return map(space, frame);
    case SYS_UNMAP:
        return space_unmap(space, frame->rdi);
    case SYS_TRIM:
        return space_trim(space, frame->rdi);
    case SYS_PIN:
        return user_pin(space, frame->rdi, second);
    case SYS_UNPIN:
        return user_unpin(space, frame->rdi, second);
    case SYS_READ:
        return user_read(space, frame->rdi, second, (block_t)frame->rdx);
    case SYS_FORK:
        return process_fork(frame, first, second, (uint32_t)frame->rdx);
    case SYS_THREAD:
        return process_add_thread(first, second, frame->rdx);
    case SYS_EXIT:
        process_exit(first);
    case SYS_TICK:
        space_tick(space, 1 + first);
        return VM_OK;
    case SYS_ON_FAULT:
        space->on_fault = frame->rdi;
        return VM_OK;
    case SYS_TURN_GIVE:
        turn_give(first);
        return VM_OK;
    case SYS_TURN_WAIT:
        turn_wait();
        return VM_OK;
    case SYS_TURN_READY:
        return turn_is_ready();
    case SYS_RACE_ARM:
        race_arm(first, second);
        return VM_OK;
    case SYS_RACE_END:
        race_end();
        return VM_OK;
    case SYS_DAEMON_WAIT:
        daemon_wait();
        return VM_OK;
    case SYS_DISK:
        disk_control(first, second);
        return VM_OK;
    case SYS_LINE_UP:
        schedule_line_up(first, second);
        return VM_OK;
    case SYS_DECIDE:
        schedule_decide(first, second, (unsigned)frame->rdx);
        return VM_OK;
    case SYS_JOIN:
        schedule_join();
        return VM_OK;
    case SYS_LEAVE:
        schedule_leave();
        turn_give(first);
        return VM_OK;
    case SYS_NOTE_USE:
        tlb_refill_note(frame->rdi);
        return boot_config.refill_tlbs;
    default:
        return VM_BAD_ADDRESS;
    }
}
