/* Exceptions, interrupts and system calls all arrive at trap_handle. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum vector {
    VECTOR_DIVIDE = 0,
    VECTOR_UNMASKABLE = 2,
    VECTOR_INVALID_OPCODE = 6,
    VECTOR_DOUBLE_FAULT = 8,
    VECTOR_PROTECTION = 13,
    VECTOR_PAGE_FAULT = 14,
    VECTOR_PIC = 32,
    VECTOR_SWAP_DISK = VECTOR_PIC + 14,
    VECTOR_FILE_DISK = VECTOR_PIC + 15,
    VECTOR_TIMER = 48,
    VECTOR_WAKE = 49,
    VECTOR_SHOOTDOWN = 50,
    VECTOR_SPURIOUS = 63,
};

/* What entry.S pushed, then what the CPU pushed. */
struct trap_frame {
    uint64_t r15, r14, r13, r12, r11, r10, r9, r8, rbp, rdi, rsi, rdx, rcx, rbx, rax;
    uint64_t vector, error_code;
    uint64_t rip, cs, flags, rsp, ss;
};

void trap_handle(struct trap_frame *frame);
_Noreturn void trap_return(const struct trap_frame *frame);

/* Each stands for a CPU's calls of tlb_interrupt in the journal. */
extern char shootdown_handlers[];

extern const char student_code_start[], student_code_end[];

static inline bool is_student_code(uintptr_t address)
{
    return address >= (uintptr_t)student_code_start && address < (uintptr_t)student_code_end;
}
