/* What a test tells the judge. */
#pragma once

#include "evidence/vocabulary.h"

struct judge_settings {
    bool superpages, has_quotas;
    bool justifies_errors; /* a step may end in any error that the run accounts for */
    uint32_t cpus, frames, swap_slots;
    enum victim_check victims;
    bool forbid_needless_writes;
    enum rule about; /* if it is set, a harmless breach of any other rule is excused */
    uint64_t tick_budget, event_budget;
    uint64_t stop_at_fault; /* for the debugger: end when this fault, from 1, has its victim */
    uint32_t slowness;      /* of a checked build: how many ticks count as one. 0 means 1 */
    uint32_t triggers;      /* a bit for each enum trigger_kind that the test's scripts want */
    uint32_t rules_off;     /* a bit for each rule that is left to those scripts */

    /* For the debugger: break this rule at the trigger, from 1, at which a script did. */
    struct {
        uint64_t trigger;
        enum rule rule;
        const char *message;
    } replayed;
};
