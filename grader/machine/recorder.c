#include "machine/recorder.h"

#include "base/text.h"
#include "machine/journal.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define TIME_EVENT_TICKS 100000

enum { VECTOR_DOUBLE_FAULT = 8, VECTOR_PAGE_FAULT = 14, FLAG_ZERO = 0x40 };

static struct tlb_entry witness_tlb(void *context, uint32_t cpu, uint64_t root, uint64_t address,
                                    bool is_code)
{
    struct recorder *recorder = context;
    if (recorder->roots[cpu] == 0)
        recorder->roots[cpu] = bochs_root_table(recorder->bochs, cpu);
    if (recorder->roots[cpu] != root)
        return (struct tlb_entry){0};
    return bochs_tlb(recorder->bochs, cpu, address, is_code);
}

/* If the guest has taken the direct map away, no frame holds what it should. */
static contents_t witness_frame(void *context, uint32_t frame)
{
    struct recorder *recorder = context;
    char page[PAGE_SIZE];
    if (!bochs_read_page(recorder->bochs, PHYSICAL_FRAMES + (uint64_t)frame * PAGE_SIZE, page))
        return recorder->bochs->tick << 2 | 2;
    return contents_of(page);
}

static contents_t witness_block(void *context, enum disk disk, uint32_t block)
{
    struct recorder *recorder = context;
    char page[PAGE_SIZE] = {0};
    if (pread(recorder->disks[disk], page, sizeof page, (off_t)block * PAGE_SIZE) != PAGE_SIZE) {
        recorder->bochs->failed = true;
        fail_errno(&recorder->bochs->error, BLAME_HOST, "cannot read a disk image");
    }
    return contents_of(page);
}

static void emit(struct recorder *recorder, struct event *event)
{
    struct witness witness = {recorder, witness_tlb, witness_frame, witness_block};
    event->tick = recorder->bochs->tick;
    if (!recorder->finished && (!recorder->bochs->failed || event->kind == EVENT_CRASH))
        recorder->finished =
            !recorder->observer.observe(recorder->observer.context, event, &witness);
}

static struct event event_on(uint32_t kind, uint32_t cpu)
{
    return (struct event){.kind = kind, .cpu = cpu, .thread = THREAD_UNKNOWN};
}

/* The kernel's stacks lie in the order of its threads. */
uint32_t thread_of_stack(uint64_t stack)
{
    uint64_t thread = (stack - 1 - KERNEL_BASE - PHYSICAL_STACKS) / STACK_SIZE;
    return thread < THREAD_MAX ? (uint32_t)thread : THREAD_UNKNOWN;
}

static struct event event_at(uint32_t kind, uint32_t cpu, const struct registers *registers)
{
    return (struct event){.kind = kind,
                          .cpu = cpu,
                          .thread = thread_of_stack(registers->values[RSP]),
                          .where = registers->values[RIP]};
}

static void record_exceptions(struct recorder *recorder, const struct stops *stops)
{
    for (size_t i = 0; i < stops->exception_count && i < EXCEPTIONS_MAX; i++) {
        const struct exception *exception = &stops->exceptions[i];
        struct event event = event_on(EVENT_PAGE_FAULT, exception->cpu);
        event.arguments[0] = exception->error_code;
        if (recorder->double_faulted[exception->cpu]) {
            struct registers registers;
            bochs_registers(recorder->bochs, exception->cpu, &registers);
            event = event_at(EVENT_CRASH, exception->cpu, &registers);
            event.where++;
            snprintf(event.text, sizeof event.text, "a triple fault on CPU %u", exception->cpu);
        }
        if (exception->vector == VECTOR_PAGE_FAULT || event.kind == EVENT_CRASH)
            emit(recorder, &event);
        recorder->double_faulted[exception->cpu] |= exception->vector == VECTOR_DOUBLE_FAULT;
    }
    /* The provided kernel stops at a probe after each one. Page faults could hide in a flood. */
    if (stops->exception_count > EXCEPTIONS_MAX) {
        struct event event = event_on(EVENT_TAMPER, stops->exceptions[0].cpu);
        emit(recorder, &event);
    }
}

static void emit_pte(struct recorder *recorder, struct event event, size_t index, uint64_t value,
                     enum pte_writer writer)
{
    if (recorder->ptes[index] == value)
        return;
    recorder->ptes[index] = value;
    event.arguments[0] = index / TABLE_ENTRIES;
    event.arguments[1] = index % TABLE_ENTRIES;
    event.arguments[2] = value;
    event.arguments[3] = writer;
    emit(recorder, &event);
}

static bool is_mmu_update(uint64_t before, uint64_t after)
{
    uint64_t bits = PTE_ACCESSED | PTE_DIRTY;
    return before & PTE_PRESENT && (after & before) == before && (after | bits) == (before | bits);
}

/* One write to a page table. `value` is what the entry holds now that every CPU has stopped. */
struct table_write {
    bool pending;
    size_t index;
    uint64_t value;
};

/*
 * Two CPUs can write one entry in the same tick, and memory shows only the last. The registers of
 * entry_update show what came between.
 */
static void record_software_write(struct recorder *recorder, uint32_t cpu,
                                  const struct table_write *write)
{
    struct registers registers;
    bochs_registers(recorder->bochs, cpu, &registers);
    struct event event = event_at(EVENT_PTE, cpu, &registers);
    if (registers.values[RIP] != recorder->entry_updated || !(registers.values[FLAGS] & FLAG_ZERO))
        return;
    uint64_t written = registers.values[RCX];
    event.where = registers.values[R9];
    emit_pte(recorder, event_on(EVENT_PTE, cpu), write->index, registers.values[RAX], WRITER_MMU);
    emit_pte(recorder, event, write->index, written,
             write->value & ~written & PTE_DIRTY ? WRITER_SOFTWARE_RACED : WRITER_SOFTWARE);
}

/* What an MMU did comes first: the observer may look at TLBs that already show its effect. */
static void record_table_writes(struct recorder *recorder, struct table_write *writes)
{
    uint32_t cpus = recorder->bochs->cpus;
    for (uint32_t cpu = 0; cpu < cpus; cpu++) {
        struct table_write *write = &writes[cpu];
        uint32_t writers = 0;
        for (uint32_t other = 0; other < cpus; other++)
            writers += writes[other].pending && writes[other].index == write->index;
        if (write->pending && writers == 1 &&
            is_mmu_update(recorder->ptes[write->index], write->value)) {
            emit_pte(recorder, event_on(EVENT_PTE, cpu), write->index, write->value, WRITER_MMU);
            write->pending = false;
        }
    }
    for (uint32_t cpu = 0; cpu < cpus; cpu++)
        if (writes[cpu].pending)
            record_software_write(recorder, cpu, &writes[cpu]);
    for (uint32_t cpu = 0; cpu < cpus; cpu++) {
        const struct table_write *write = &writes[cpu];
        if (!write->pending || recorder->ptes[write->index] == write->value)
            continue;
        struct registers registers;
        bochs_registers(recorder->bochs, cpu, &registers);
        if (is_mmu_update(recorder->ptes[write->index], write->value))
            emit_pte(recorder, event_on(EVENT_PTE, cpu), write->index, write->value, WRITER_MMU);
        else /* a store of the hook's own, not through arch_memory.h */
            emit_pte(recorder, event_at(EVENT_PTE, cpu, &registers), write->index, write->value,
                     WRITER_SOFTWARE);
    }
}

static void record_writes(struct recorder *recorder, const struct stops *stops)
{
    struct table_write writes[CPU_MAX] = {{0}};
    for (uint32_t cpu = 0; cpu < recorder->bochs->cpus; cpu++) {
        uint64_t address = stops->cpus[cpu].address;
        size_t index = (address - PHYSICAL_PAGE_TABLES) / sizeof(uint64_t);
        if (stops->cpus[cpu].reason != STOP_WRITE)
            continue;
        if (index < COUNT_OF(recorder->ptes)) {
            uint64_t value = bochs_read_word(recorder->bochs, address / 8 * 8);
            writes[cpu] = (struct table_write){true, index, value};
        } else {
            struct registers registers;
            bochs_registers(recorder->bochs, cpu, &registers);
            struct event event = event_at(EVENT_TAMPER, cpu, &registers);
            event.arguments[0] = address;
            emit(recorder, &event);
        }
    }
    record_table_writes(recorder, writes);
}

/* An actor with no steps left waits for good. */
static void feed_step(struct recorder *recorder, struct event *event)
{
    uint64_t actor = event->arguments[2];
    struct planned_step next = {.step.code = STEP_WAIT};
    if (actor >= ACTOR_MAX || recorder->plan == NULL) {
        *event = event_on(EVENT_TAMPER, event->cpu);
        return;
    }
    if (recorder->next_step[actor] < recorder->plan->actors[actor].count)
        next = recorder->plan->actors[actor].items[recorder->next_step[actor]++];
    event->thread = FIRST_ACTOR_THREAD + (uint32_t)actor;
    event->arguments[2] = next.step.bits;
    event->arguments[3] = next.expected | (uint64_t)next.line << 8;
    bochs_queue(recorder->bochs, "set rcx=%#" PRIx64 "\n", next.step.bits);
}

static bool has_steps_left(const struct recorder *recorder)
{
    for (size_t actor = 0; recorder->plan != NULL && actor < ACTOR_MAX; actor++)
        if (recorder->next_step[actor] < recorder->plan->actors[actor].count)
            return true;
    return false;
}

static void read_text(struct recorder *recorder, struct event *event)
{
    char text[EVENT_TEXT_SIZE] = "";
    bochs_read_virtual(recorder->bochs, event->cpu, event->arguments[0], (uint8_t *)text,
                       sizeof text - 1);
    OWNED char *clean = text_excerpt(text, strlen(text), sizeof text - sizeof "...");
    snprintf(event->text, sizeof event->text, "%s", clean);
}

static void record_probe(struct recorder *recorder, uint32_t cpu)
{
    struct registers registers;
    bochs_registers(recorder->bochs, cpu, &registers);
    const uint64_t *values = registers.values;
    struct event event = event_at(EVENT_TAMPER, cpu, &registers);
    bool from_kernel = values[RIP] == recorder->kernel_probe && values[RDI] < PROBE_STEP;
    bool from_user = values[RIP] == recorder->user_probe && values[RDI] >= PROBE_STEP &&
                     values[RDI] < PROBE_KIND_COUNT;
    if (from_kernel || from_user) {
        event.kind = (uint32_t)values[RDI];
        event.where = from_kernel ? values[R9] : 0;
        event.arguments[0] = values[RSI];
        event.arguments[1] = values[RDX];
        event.arguments[2] = values[RCX];
        event.arguments[3] = from_kernel ? values[R8] : 0;
    }
    if (event.kind == PROBE_JOURNAL) {
        journal_read(recorder->bochs, &recorder->journal, &recorder->next_record);
        return;
    }
    if (event.kind == PROBE_STEP)
        feed_step(recorder, &event);
    else if (event.kind == PROBE_PANIC || event.kind == PROBE_NOT_WRITTEN)
        read_text(recorder, &event);
    else if (event.kind == PROBE_ALL_EXITED && has_steps_left(recorder))
        event = event_at(EVENT_TAMPER, cpu, &registers);
    emit(recorder, &event);
}

/* Otherwise the machine only paused because the caller's ticks were up. */
static bool is_a_stop(const struct recorder *recorder, const struct stops *stops)
{
    for (uint32_t cpu = 0; cpu < recorder->bochs->cpus; cpu++)
        if (stops->cpus[cpu].reason != STOP_NONE)
            return true;
    return recorder->bochs->tick >= recorder->next_time_event;
}

static void hold_exceptions(struct stops *held, const struct stops *stops)
{
    for (size_t i = 0; i < stops->exception_count && held->exception_count + i < EXCEPTIONS_MAX;
         i++)
        held->exceptions[held->exception_count + i] = stops->exceptions[i];
    held->exception_count += stops->exception_count;
}

bool recorder_advance(struct recorder *recorder, uint32_t ticks, struct stops *stops)
{
    struct bochs *bochs = recorder->bochs;
    memset(recorder->roots, 0, sizeof recorder->roots);
    uint64_t left =
        recorder->next_time_event > bochs->tick ? recorder->next_time_event - bochs->tick : 1;
    if (!bochs_run(bochs, left < ticks ? (uint32_t)left : ticks, stops)) {
        struct event event = event_on(EVENT_CRASH, 0);
        snprintf(event.text, sizeof event.text, "%.200s", bochs->error.message);
        if (bochs->ended_itself)
            emit(recorder, &event);
        recorder->finished = true;
        return bochs->ended_itself;
    }
    hold_exceptions(&recorder->held, stops);
    if (!is_a_stop(recorder, stops))
        return true;
    record_exceptions(recorder, &recorder->held);
    recorder->held.exception_count = 0;
    record_writes(recorder, stops);
    for (uint32_t cpu = 0; cpu < bochs->cpus; cpu++) {
        if (stops->cpus[cpu].reason == STOP_MAGIC)
            record_probe(recorder, cpu);
    }
    /* A write that changes nothing is no event, but time must still be seen to pass. */
    if (bochs->tick >= recorder->next_time_event) {
        struct event event = event_on(EVENT_TIME, 0);
        recorder->next_time_event = bochs->tick + TIME_EVENT_TICKS;
        emit(recorder, &event);
    }
    if (recorder->finished)
        journal_read(bochs, &recorder->journal, &recorder->next_record);
    return !bochs->failed;
}
