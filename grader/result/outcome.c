#include "result/outcome.h"

#include "base/record.h"
#include "base/text.h"

const struct field fault_fields[] = {
    FIELD(fault_record, reference),
    FIELD(fault_record, page),
    FIELD(fault_record, victim),
    {"frame", offsetof(struct fault_record, frame), sizeof(int32_t), .kind = FIELD_INTEGER},
    {0}};

const struct field timeline_fields[] = {FIELD(timeline_entry, tick),
                                        FIELD(timeline_entry, cpu),
                                        FIELD(timeline_entry, text),
                                        FIELD(timeline_entry, culprit),
                                        {0}};

#define KEPT_FIELDS                                                     \
    FIELD(outcome, rule, .names = rule_names), FIELD(outcome, message), \
        FIELD(outcome, facts, .names = fact_names), LIST(outcome, faults, .inner = fault_fields)

const struct field kept_outcome_fields[] = {KEPT_FIELDS, {0}};

const struct field outcome_fields[] = {
    KEPT_FIELDS,
    FIELD(outcome, unwritten),
    FIELD(outcome, line),
    FIELD(outcome, frames),
    FIELD(outcome, ticks),
    LIST(outcome, references),
    LIST(outcome, timeline, .inner = timeline_fields),
    LIST(outcome, backtrace),
    FIELD(outcome, schedule, OPTIONAL),
    FIELD(outcome, console, OPTIONAL),
    FIELD(outcome, gdb_goes_on),
    FIELD(outcome, opt_faults),
    FIELD(outcome, seconds),
    FIELD(outcome, error, OPTIONAL),
    {0},
};

const char *outcome_student_place(const struct outcome *outcome)
{
    ARRAY_FOR_EACH (place, &outcome->backtrace)
        if (text_starts_with(*place, "student/"))
            return *place;
    return NULL;
}

void outcome_free(struct outcome *outcome)
{
    record_free(outcome_fields, outcome);
    *outcome = (struct outcome){0};
}
