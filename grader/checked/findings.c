#include "checked/findings.h"

#include "base/text.h"
#include "checked/lock_order.h"
#include "checked/own_locks.h"
#include "machine/backtrace.h"

#include <inttypes.h>

/* What turns an address into a name or a line. */
struct kernel_names {
    struct debug_info *info;
    const char *folder; /* for scratch */
};

static uint64_t widen(uint32_t address)
{
    return KERNEL_BASE | address;
}

/* NULL outside student/, which includes the functions of kernel/list.h. */
static char *place_of(const struct kernel_names *kernel, uint32_t where)
{
    return backtrace_place(widen(where), kernel->info->kernel, kernel->folder);
}

static char *locate(const struct kernel_names *kernel, const struct journal_record *record,
                    bool is_callers)
{
    char *first = place_of(kernel, is_callers ? record->caller : record->where);
    return first != NULL ? first : place_of(kernel, is_callers ? record->where : record->caller);
}

static void add_place(struct buffer *text, const struct kernel_names *kernel,
                      const struct journal_record *record)
{
    OWNED char *place = place_of(kernel, record->where);
    OWNED char *caller = place_of(kernel, record->caller);
    if (place != NULL && caller != NULL)
        buffer_format(text, "at %s (called from %s)", place, caller);
    else if (place != NULL || caller != NULL)
        buffer_format(text, "at %s", place != NULL ? place : caller);
    else
        buffer_add_text(text, "in the provided kernel");
}

static void add_variable(struct buffer *text, struct kernel_names *kernel, uint32_t address)
{
    OWNED char *name = debug_info_name(kernel->info, widen(address));
    buffer_add_text(text, name);
}

static void add_access(struct buffer *text, struct kernel_names *kernel,
                       const struct action *action)
{
    static const char *const verbs[] = {"reads", "writes", "uses", "frees", "creates", "destroys"};
    buffer_format(text, "%s it ", verbs[action->record.kind]);
    add_place(text, kernel, &action->record);
    buffer_add_text(text, action->held.count == 0 ? ", holding no lock" : ", holding ");
    for (uint32_t i = 0; i < action->held.count; i++) {
        buffer_add_text(text, i > 0 ? " and " : "");
        add_variable(text, kernel, action->held.locks[i]);
    }
}

static void describe_race(struct buffer *text, struct kernel_names *kernel,
                          const struct suspicion *race)
{
    uint8_t kind = race->own.record.kind;
    buffer_add_text(text, "A data race on ");
    if (kind == JOURNAL_FRAME_USE || kind == JOURNAL_FRAME_FREE)
        buffer_add_text(text, "a frame");
    else
        add_variable(text, kernel, race->address);
    buffer_add_text(text, race->own.record.thread < THREAD_MAX ? ". One thread " : ". A handler ");
    add_access(text, kernel, &race->own);
    buffer_add_text(text,
                    race->other.record.thread < THREAD_MAX ? ". Another thread " : ". A handler ");
    add_access(text, kernel, &race->other);
    buffer_add_text(text, ". No lock, atomic or wake-up puts the two in an order.");
}

static void describe_destroyed(struct buffer *text, struct kernel_names *kernel,
                               const struct suspicion *use)
{
    add_variable(text, kernel, use->address);
    buffer_add_text(text, " is used ");
    add_place(text, kernel, &use->own.record);
    buffer_add_text(text, ", after page_destroy ");
    add_place(text, kernel, &use->other.record);
    buffer_add_text(text,
                    ". By then another thread's page_create may have given the page out again.");
}

static void describe_operation(struct buffer *text, const struct suspicion *suspicion)
{
    static const char signs[] = {[UNDEFINED_ADD] = '+',
                                 [UNDEFINED_SUBTRACT] = '-',
                                 [UNDEFINED_MULTIPLY] = '*',
                                 [UNDEFINED_DIVIDE] = '/'};
    int64_t left = suspicion->operands[0];
    int64_t right = suspicion->operands[1];
    uint16_t what = suspicion->own.record.size;
    if (what == UNDEFINED_NEGATE)
        buffer_format(text, "Signed overflow: -(%" PRId64 ") does not fit its type.", left);
    else if (what < COUNT_OF(signs))
        buffer_format(text, "Signed overflow: %" PRId64 " %c %" PRId64 " does not fit its type.",
                      left, signs[what], right);
    else if (what == UNDEFINED_SHIFT)
        buffer_format(text,
                      "A shift of %" PRId64 " by %" PRId64
                      " does not fit its type. A plain 1 is an int of 32 bits with a sign.",
                      left, right);
    else if (what == UNDEFINED_BOOL)
        buffer_format(text, "A bool holds %" PRId64 ". Was it never set, or overwritten?", left);
    else
        buffer_add_text(text, "__builtin_ctz or __builtin_clz is given 0.");
    buffer_add_text(text, " C does not define what happens then.");
}

static void add_nesting(struct buffer *text, struct kernel_names *kernel,
                        const struct action *action, uint32_t outer)
{
    add_variable(text, kernel, action->record.address);
    buffer_add_text(text, " is taken ");
    add_place(text, kernel, &action->record);
    buffer_add_text(text, " while ");
    add_variable(text, kernel, outer);
    buffer_add_text(text, " is held, which was taken ");
    add_place(
        text, kernel,
        &(struct journal_record){.where = action->held.taken_at[held_find(&action->held, outer)]});
}

static void describe_order(struct buffer *text, struct kernel_names *kernel,
                           const struct suspicion *order)
{
    buffer_add_text(text, "Two locks are taken in both orders, so two threads can deadlock. Here ");
    add_nesting(text, kernel, &order->own, order->other.record.address);
    buffer_add_text(text, ". Elsewhere ");
    add_nesting(text, kernel, &order->other, order->own.record.address);
    buffer_add_text(text, ".");
}

static struct finding describe(struct kernel_names *kernel, const struct suspicion *suspicion)
{
    OWNED_BUFFER text = {0};
    struct finding finding = {
        NOTE_UNDEFINED, .location = locate(kernel, &suspicion->own.record, suspicion->is_callers)};
    if (suspicion->kind == SUSPICION_RACE) {
        finding.kind = NOTE_RACE;
        describe_race(&text, kernel, suspicion);
    } else if (suspicion->kind == SUSPICION_LOCK_ORDER) {
        finding.kind = NOTE_LOCK_ORDER;
        describe_order(&text, kernel, suspicion);
    } else if (suspicion->kind == SUSPICION_DESTROYED) {
        describe_destroyed(&text, kernel, suspicion);
    } else {
        describe_operation(&text, suspicion);
    }
    text_set(&finding.message, "%s", buffer_text(&text));
    return finding;
}

/* The journal does not see a lock of inline assembly, so all that it guards would seem to race. */
static bool withholds_races(const suspicion_list *suspicions, struct debug_info *info,
                            finding_list *findings)
{
    bool has_race = false;
    ARRAY_FOR_EACH (suspicion, suspicions)
        has_race |= suspicion->kind == SUSPICION_RACE;
    if (!has_race || !kernel_has_own_locks(info))
        return false;
    ARRAY_PUSH(findings,
               (struct finding){NOTE_UNCHECKED,
                                .message = copy_string(
                                    "Notes of data races are withheld. Your code has an atomic "
                                    "instruction that the checked build cannot follow, as from "
                                    "inline assembly. CPUs are still held where a race may be.")});
    return true;
}

static bool describe_all(const suspicion_list *suspicions, struct debug_info *info,
                         struct outcome *outcome, struct error *error)
{
    if (suspicions->count == 0)
        return true;
    OWNED_FOLDER folder = workspace_folder(info->workspace, "findings", error);
    struct kernel_names kernel = {info, folder};
    size_t races = 0;
    if (folder == NULL)
        return false;
    bool is_withheld = withholds_races(suspicions, info, &outcome->findings);
    ARRAY_FOR_EACH (suspicion, suspicions) {
        if (suspicion->kind == SUSPICION_OPERATION &&
            suspicion->own.record.size == UNDEFINED_INDEX) {
            outcome->has_bad_index = true;
            outcome->open_arrays = debug_info_open_arrays(info);
            continue;
        }
        if (suspicion->kind != SUSPICION_RACE || !is_withheld)
            ARRAY_PUSH(&outcome->findings, describe(&kernel, suspicion));
        if (races < HOLD_AT_MAX &&
            (suspicion->kind == SUSPICION_RACE || suspicion->kind == SUSPICION_DESTROYED)) {
            outcome->racing[races] = suspicion->own.record.where;
            outcome->racing[HOLD_AT_MAX + races++] = suspicion->other.record.where;
        }
    }
    return true;
}

bool findings_make(const suspicion_list *suspicions, struct debug_info *info,
                   struct outcome *outcome, struct error *error)
{
    if (!describe_all(suspicions, info, outcome, error))
        return false;
    if (info->has_failed)
        *error = info->error;
    return !info->has_failed;
}
