#include "checked/analysis.h"

#include "checked/lock_order.h"

#include <stdlib.h>

#define SUSPICIONS_MAX 12 /* of each kind */
#define CODE_SIZE (PHYSICAL_BSS - PHYSICAL_STUDENT)
#define SHORTEST_CALL 4

struct strand {
    struct held_locks held;
    uint32_t loads; /* an atomic that it is about to read, or 0 */
    uint32_t load_size;
    bool has_new_page; /* it has made one, and touched no lock since */
    int64_t operands[2];
};

struct analysis {
    struct shadow shadow;
    struct strand strands[STRANDS];
    uint8_t handlers[THREAD_MAX]; /* the strand that runs on the thread's stack just now, or 0 */
    nesting_list nestings;
    suspicion_list suspicions;
    uint32_t guarded_callers[CODE_SIZE / SHORTEST_CALL]; /* see guarded_caller */
};

/* Who called the function of the access at `where` when it last ran under a lock, or 0. */
static uint32_t *guarded_caller(struct analysis *analysis, uint32_t where)
{
    return &analysis->guarded_callers[where % CODE_SIZE / SHORTEST_CALL];
}

static bool is_students(const struct action *action)
{
    return action->record.where - (uint32_t)KERNEL_BASE - PHYSICAL_STUDENT < CODE_SIZE;
}

/* The side with fewer locks has forgotten one. */
static bool is_likelier(const struct action *action, const struct action *other)
{
    if (is_students(action) != is_students(other))
        return is_students(action);
    return action->held.count < other->held.count;
}

static void add(struct analysis *analysis, struct suspicion found)
{
    size_t alike = 0;
    if (found.kind == SUSPICION_RACE && is_likelier(&found.other, &found.own)) {
        struct action later = found.own;
        found.own = found.other;
        found.other = later;
    }
    ARRAY_FOR_EACH (known, &analysis->suspicions) {
        if (known->kind == found.kind && known->own.record.where == found.own.record.where)
            return;
        alike += known->kind == found.kind;
    }
    if (alike < SUSPICIONS_MAX)
        ARRAY_PUSH(&analysis->suspicions, found);
}

static void use_atomic(struct analysis *analysis, const struct journal_record *record, bool loads,
                       bool stores)
{
    if (stores)
        shadow_release(&analysis->shadow, record->thread, record->address, record->size);
    if (loads) {
        analysis->strands[record->thread].loads = record->address;
        analysis->strands[record->thread].load_size = record->size;
    }
}

/* On x86, a plain store is a sound way to give up a lock that was taken by an atomic. */
static void take_access(struct analysis *analysis, const struct action *action)
{
    const struct journal_record *record = &action->record;
    struct suspicion found;
    analysis->strands[record->thread].has_new_page |=
        record->kind == JOURNAL_CREATE && is_students(action);
    if (action->held.count > 0)
        *guarded_caller(analysis, record->where) = record->caller;
    if (record->kind <= JOURNAL_WRITE && record->size <= WORD_BYTES &&
        shadow_is_atomic(&analysis->shadow, record->address))
        use_atomic(analysis, record, record->kind == JOURNAL_READ, record->kind == JOURNAL_WRITE);
    else if (shadow_access(&analysis->shadow, action, &found))
        add(analysis, found);
}

static void take_lock(struct analysis *analysis, const struct action *action)
{
    const struct journal_record *record = &action->record;
    struct held_locks *held = &analysis->strands[record->thread].held;
    struct suspicion found;
    /* The lock of a page that nobody else knows yet is never waited for. */
    bool is_private = TAKE(analysis->strands[record->thread].has_new_page);
    if (record->kind == JOURNAL_LOCK && !is_private &&
        lock_order_add(&analysis->nestings, action, &found))
        add(analysis, found);
    shadow_acquire(&analysis->shadow, record->thread, record->address, 0);
    if (held->count < HELD_MAX) {
        held->locks[held->count] = record->address;
        held->taken_at[held->count++] = record->where;
    }
}

static void give_up_lock(struct analysis *analysis, const struct journal_record *record)
{
    struct held_locks *held = &analysis->strands[record->thread].held;
    uint32_t index = held_find(held, record->address);
    shadow_release(&analysis->shadow, record->thread, record->address, 0);
    analysis->strands[record->thread].has_new_page = false;
    if (index == HELD_MAX)
        return;
    held->locks[index] = held->locks[--held->count];
    held->taken_at[index] = held->taken_at[held->count];
}

static void take_action(struct analysis *analysis, const struct action *action)
{
    const struct journal_record *record = &action->record;
    int64_t *operands = analysis->strands[record->thread].operands;
    switch (record->kind) {
    case JOURNAL_LOAD:
    case JOURNAL_STORE:
    case JOURNAL_EXCHANGE:
        use_atomic(analysis, record, record->kind != JOURNAL_STORE, record->kind != JOURNAL_LOAD);
        break;
    case JOURNAL_RELEASE:
    case JOURNAL_HANDLER_ENDS:
        shadow_release(&analysis->shadow, record->thread, record->address, 0);
        break;
    case JOURNAL_ACQUIRE:
    case JOURNAL_HANDLER_BEGINS:
        shadow_acquire(&analysis->shadow, record->thread, record->address, 0);
        break;
    case JOURNAL_LOCK:
    case JOURNAL_TRY_LOCK:
        take_lock(analysis, action);
        break;
    case JOURNAL_UNLOCK:
        give_up_lock(analysis, record);
        break;
    case JOURNAL_OPERAND:
        operands[0] = operands[1];
        operands[1] = (int64_t)((uint64_t)record->where << 32 | record->address);
        break;
    case JOURNAL_UNDEFINED:
        add(analysis, (struct suspicion){SUSPICION_OPERATION, .own = *action,
                                         .operands = {operands[0], operands[1]}});
        break;
    default:
        take_access(analysis, action);
    }
}

static void take(void *context, const struct journal_record *record)
{
    struct analysis *analysis = context;
    if (record->thread >= THREAD_MAX || record->kind >= JOURNAL_KIND_COUNT)
        return;
    uint8_t *handler = &analysis->handlers[record->thread];
    if (record->kind == JOURNAL_HANDLER_BEGINS)
        *handler = (uint8_t)(THREAD_MAX + record->size % CPU_MAX);
    struct action action = {.record = *record};
    action.record.thread = *handler != 0 ? *handler : record->thread;
    if (record->kind == JOURNAL_HANDLER_ENDS)
        *handler = 0;

    /* A load is written down before it happens, so only now is it sure to have seen its store. */
    struct strand *strand = &analysis->strands[action.record.thread];
    if (strand->loads != 0)
        shadow_acquire(&analysis->shadow, action.record.thread, TAKE(strand->loads),
                       strand->load_size);
    action.held = strand->held;
    take_action(analysis, &action);
}

struct analysis *analysis_create(struct debug_info *debug_info)
{
    struct analysis *analysis = allocate(sizeof *analysis);
    analysis->shadow.debug_info = debug_info;
    return analysis;
}

struct journal_reader analysis_reader(struct analysis *analysis)
{
    return (struct journal_reader){analysis, take};
}

const suspicion_list *analysis_finish(struct analysis *analysis)
{
    ARRAY_FOR_EACH (suspicion, &analysis->suspicions) {
        const struct journal_record *own = &suspicion->own.record;
        uint32_t guarded = *guarded_caller(analysis, own->where);
        suspicion->is_callers = suspicion->kind == SUSPICION_RACE && guarded != 0 &&
                                guarded != own->caller && suspicion->own.held.count == 0;
    }
    return &analysis->suspicions;
}

void analysis_free(struct analysis *analysis)
{
    if (analysis == NULL)
        return;
    shadow_free(&analysis->shadow);
    free(analysis->nestings.items);
    free(analysis->suspicions.items);
    free(analysis);
}
