#include "arch/trap.h"

#include "abi/syscall.h"
#include "arch/apic.h"
#include "arch/descriptors.h"
#include "arch/tlb_refill.h"
#include "arch/x86.h"
#include "drivers/ata.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/process.h"
#include "kernel/race.h"
#include "kernel/syscall.h"
#include "kernel/thread.h"
#include "mm/hooks.h"
#include "mm/page_fault.h"

enum { FAULT_WAS_PRESENT = 1, FAULT_WAS_WRITE = 2, FAULT_WAS_FETCH = 16 };

char shootdown_handlers[CPU_MAX];

/*
 * The code to blame, as a return address: just past the instruction that it stands for. A small
 * provided function has no stack frame, so a backtrace would miss the line that called it.
 */
static uintptr_t find_culprit(const struct trap_frame *frame)
{
    if (frame->vector == VECTOR_DOUBLE_FAULT || is_student_code(frame->rip))
        return frame->rip + 1;
    uintptr_t caller = *(const uintptr_t *)frame->rsp;
    return is_student_code(caller) ? caller : frame->rip + 1;
}

static _Noreturn void report_page_fault(uintptr_t where, uint64_t error_code)
{
    void *address = (void *)read_cr2();
    if (error_code & FAULT_WAS_FETCH)
        panic_at(where, "the kernel jumped to address %p, where there is no code", address);
    const char *reason = error_code & FAULT_WAS_PRESENT ? "which is read-only"
                         : read_cr2() < PAGE_SIZE       ? "through a null pointer"
                                                        : "which is not mapped";
    panic_at(where, "the kernel %s address %p, %s",
             error_code & FAULT_WAS_WRITE ? "wrote to" : "read", address, reason);
}

static _Noreturn void report_exception(const struct trap_frame *frame)
{
    uintptr_t where = find_culprit(frame);
    switch (frame->vector) {
    case VECTOR_DIVIDE:
        panic_at(where, "division by zero");
    case VECTOR_INVALID_OPCODE:
        panic_at(where, "an invalid instruction, as from __builtin_trap or overwritten code");
    case VECTOR_DOUBLE_FAULT:
        panic_at(where, "the kernel stack overflowed, as from recursion or a large local array");
    case VECTOR_PROTECTION:
        panic_at(where, "general protection fault, as from a pointer that holds garbage");
    case VECTOR_PAGE_FAULT:
        report_page_fault(where, frame->error_code);
    default:
        panic_at(where, "CPU exception %lu", frame->vector);
    }
}

static void handle_user_page_fault(struct trap_frame *frame)
{
    vaddr_t address = read_cr2(); /* before another thread can fault on this CPU */
    interrupts_enable();
    page_fault_handle(frame, address, (frame->error_code & FAULT_WAS_WRITE) != 0);
}

static void call_shootdown_handler(void)
{
    unsigned cpu = thread_current()->cpu;
    JOURNAL_SIZED(HANDLER_BEGINS, &shootdown_handlers[cpu], cpu);
    tlb_interrupt();
    JOURNAL_SIZED(HANDLER_ENDS, &shootdown_handlers[cpu], cpu);
}

void trap_handle(struct trap_frame *frame)
{
    bool from_user = frame->cs == USER_CODE_SELECTOR;
    switch (frame->vector) {
    case VECTOR_PAGE_FAULT:
        if (!from_user)
            report_exception(frame);
        handle_user_page_fault(frame);
        break;
    case SYSCALL_VECTOR:
        interrupts_enable();
        frame->rax = syscall_handle(frame);
        break;
    case VECTOR_SHOOTDOWN:
        race_delay_answer();
        call_shootdown_handler();
        apic_acknowledge();
        break;
    case VECTOR_UNMASKABLE:
        tlb_refill_interrupt();
        return; /* without sleeping: the next one cannot come before this one has ended */
    case VECTOR_SWAP_DISK:
    case VECTOR_FILE_DISK:
        ata_interrupt(frame->vector == VECTOR_SWAP_DISK ? SWAP_DISK : FILE_DISK);
        pic_acknowledge();
        break;
    case VECTOR_TIMER:
        apic_acknowledge();
        thread_yield();
        break;
    case VECTOR_WAKE:
        apic_acknowledge();
        break;
    case VECTOR_PIC + 7:
    case VECTOR_SPURIOUS:
        break;
    default:
        report_exception(frame);
    }
    if (from_user)
        process_wait_while_suspended();
    interrupts_disable();
}
