#include "result/outcome.h"

#include "base/record.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const struct field fault_fields[] = {
    FIELD(fault_record, reference),
    FIELD(fault_record, page),
    FIELD(fault_record, victim),
    {"frame", offsetof(struct fault_record, frame), sizeof(int32_t), .kind = FIELD_INTEGER},
    {0}};

/* A report's begin at the second. */
const struct field timeline_fields[] = {
    FIELD(timeline_entry, is_tlb_entry, OPTIONAL),
    FIELD(timeline_entry, tick),
    FIELD(timeline_entry, cpu),
    FIELD(timeline_entry, text),
    FIELD(timeline_entry, culprit),
    {0},
};

const struct field excuse_fields[] = {
    FIELD(excuse, kind, .names = note_names),
    FIELD(excuse, rule, .names = rule_names),
    FIELD(excuse, message),
    FIELD(excuse, location, OPTIONAL),
    FIELD(excuse, piece, .names = piece_names, ONLY_IF(excuse, is_carried)),
    FIELD(excuse, file, OPTIONAL),
    {0},
};

static const struct field rejection_fields[] = {
    FIELD(rejection, script, OPTIONAL),
    FIELD(rejection, message, OPTIONAL),
    FIELD(rejection, trigger, OPTIONAL),
    FIELD(rejection, tick, OPTIONAL),
    FIELD(rejection, reference, OPTIONAL),
    FIELD(rejection, line, OPTIONAL),
    FIELD(rejection, hook, OPTIONAL),
    LIST(rejection, timeline, .inner = timeline_fields, OPTIONAL),
    {0},
};

const struct field finding_fields[] = {FIELD(finding, kind, .names = note_names),
                                       FIELD(finding, message),
                                       FIELD(finding, location, OPTIONAL),
                                       {0}};

static const char *const racing_names[2 * HOLD_AT_MAX + 1] = {"0", "1", "2", "3",
                                                              "4", "5", "6", "7"};

#define KEPT_FIELDS                                                                  \
    FIELD(outcome, rule, .names = rule_names), FIELD(outcome, message),              \
        FIELD(outcome, facts, .names = fact_names, .required = FIRST_OPTIONAL_FACT), \
        LIST(outcome, faults, .inner = fault_fields),                                \
        FIELD_AS("results", outcome, results.count, OPTIONAL),                       \
        FIELD_AS("sum", outcome, results.sum, OPTIONAL)

const struct field kept_outcome_fields[] = {KEPT_FIELDS, {0}};

const struct field outcome_fields[] = {
    KEPT_FIELDS,
    FIELD(outcome, symptom, .names = symptom_names, OPTIONAL),
    FIELD(outcome, unwritten, OPTIONAL),
    FIELD(outcome, function, OPTIONAL),
    FIELD(outcome, stack_misleads, OPTIONAL),
    FIELD(outcome, line, OPTIONAL),
    FIELD(outcome, frames, OPTIONAL),
    FIELD(outcome, ticks, OPTIONAL),
    FIELD(outcome, seconds, OPTIONAL),
    LIST(outcome, references, OPTIONAL),
    LIST(outcome, timeline, .inner = timeline_fields, OPTIONAL),
    LIST(outcome, excuses, .inner = excuse_fields, OPTIONAL),
    FIELD(outcome, rejection, .inner = rejection_fields),
    FIELD(outcome, agreeing_script, OPTIONAL),
    FIELD(outcome, is_stuck, OPTIONAL),
    FIELD(outcome, is_over_budget, OPTIONAL),
    FIELD(outcome, has_overflowed_stack, OPTIONAL),
    LIST(outcome, findings, .inner = finding_fields, OPTIONAL),
    FIELD(outcome, has_bad_index, OPTIONAL),
    FIELD(outcome, open_arrays, OPTIONAL),
    FIELD(outcome, racing, .names = racing_names),
    FIELD(outcome, waits, OPTIONAL),
    LIST(outcome, backtrace, OPTIONAL),
    FIELD(outcome, schedule, OPTIONAL),
    FIELD(outcome, console, OPTIONAL),
    FIELD(outcome, reached, OPTIONAL),
    FIELD(outcome, scenario, OPTIONAL),
    FIELD(outcome, traits, OPTIONAL),
    FIELD(outcome, opt_faults, OPTIONAL),
    {0},
};

void outcome_keep_yardstick(struct outcome *outcome)
{
    struct outcome kept = {0};
    record_copy(kept_outcome_fields, outcome, &kept);
    outcome_free(outcome);
    *outcome = kept;
}

const char *backtrace_student_place(const struct strings *backtrace)
{
    ARRAY_FOR_EACH (place, backtrace)
        if (text_starts_with(*place, "student/"))
            return *place;
    return NULL;
}

bool location_is_in(const char *location, const char *file)
{
    return location != NULL && file != NULL && text_starts_with(location, file) &&
           (location[strlen(file)] == ':' || location[strlen(file)] == '\0');
}

void outcome_free(struct outcome *outcome)
{
    record_free(outcome_fields, outcome);
    *outcome = (struct outcome){0};
}
