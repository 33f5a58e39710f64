/* What a test tells the judge. */
#pragma once

#include "evidence/vocabulary.h"

struct judge_settings {
    uint32_t cpus, frames, swap_slots;
    enum victim_check victims;
    bool forbid_needless_writes;
    enum rule about; /* if it is set, a harmless breach of any other rule is excused */
    uint64_t tick_budget, event_budget;
    uint64_t stop_at_fault; /* for the debugger: end when this fault, from 1, has its victim */
};
