#include "kernel/journal.h"

#include "arch/x86.h"
#include "kernel/probe.h"
#include "kernel/race.h"
#include "kernel/thread.h"

#define LARGEST_ACCESS 0x8000

static uint32_t records;

/* With interrupts off, so that the grader never waits long for a record that has its place. */
static inline __attribute__((always_inline)) void write_down(uint32_t kind, uint32_t address,
                                                             uint32_t size, uint32_t where,
                                                             uint32_t caller, uint32_t thread)
{
    uint64_t flags;
    __asm__ volatile("pushfq; pop %0; cli" : "=r"(flags) : : "memory");
    uint32_t index = __atomic_fetch_add(&records, 1, __ATOMIC_SEQ_CST);
    volatile struct journal_record *record =
        (struct journal_record *)(DIRECT_MAP + PHYSICAL_JOURNAL) + index % JOURNAL_RECORDS;
    record->address = address;
    record->where = where;
    record->caller = caller;
    record->size = (uint16_t)size;
    record->thread = (uint8_t)thread;
    record->kind = (uint8_t)(index & JOURNAL_RECORDS ? kind : kind | JOURNAL_LAP);
    if (index % JOURNAL_BATCH == JOURNAL_BATCH - 1)
        probe(PROBE_JOURNAL, 0, 0, 0, 0, 0);
    if (flags & FLAG_INTERRUPTS)
        interrupts_enable();
}

static inline uint32_t stack_number(const void *address)
{
    return (uint32_t)(((uintptr_t)address - KERNEL_BASE - PHYSICAL_STACKS) / STACK_SIZE);
}

/* Before each access that the grader has named, and before the next, which may rest on it. */
static void hold_if_asked(struct thread *self, uintptr_t where)
{
    bool follows = self->is_in_race;
    self->is_in_race = false;
    for (unsigned i = 0; i < HOLD_AT_MAX; i++)
        self->is_in_race |= boot_config.hold_at[i] == (uint32_t)where;
    if (follows || self->is_in_race)
        race_at_access(where);
}

void journal_add(enum journal_kind kind, uintptr_t address, size_t size, const uintptr_t *frame)
{
    static uint32_t spins_on[THREAD_MAX];
    uint32_t thread = stack_number(frame);
    if (kind <= JOURNAL_DESTROY) {
        /* Settings never change, and a stack is shared with the handlers that run on it. */
        if (address - KERNEL_BASE - PHYSICAL_STUDENT >= PHYSICAL_STACKS - PHYSICAL_STUDENT)
            return;
        if (boot_config.hold_at[0] != 0)
            hold_if_asked(&threads[thread], frame[1]);
    } else if (kind == JOURNAL_LOAD && spins_on[thread] == (uint32_t)address) {
        return;
    }
    spins_on[thread] = kind == JOURNAL_LOAD ? (uint32_t)address : 0;

    /* Code that has asked to be optimised may keep anything in the frame pointer. */
    const uintptr_t *outer = (const uintptr_t *)frame[0];
    uint32_t caller = outer > frame && ((uintptr_t)(outer + 2) ^ (uintptr_t)frame) < STACK_SIZE
                          ? (uint32_t)outer[1]
                          : 0;
    write_down(kind, (uint32_t)address, size < LARGEST_ACCESS ? (uint32_t)size : LARGEST_ACCESS,
               (uint32_t)frame[1], caller, thread);
}

void journal_add_operand(int64_t operand)
{
    write_down(JOURNAL_OPERAND, (uint32_t)operand, 0, (uint32_t)(operand >> 32), 0,
               stack_number(__builtin_frame_address(0)));
}
