/* What the journal of a checked build gives away, still as addresses. */
#pragma once

#include "abi/journal.h"
#include "abi/layout.h"
#include "base/memory.h"

#include <stdbool.h>

#define HELD_MAX 4 /* further locks still order threads, but are not named */

/* The threads, and then each CPU's interrupt handler. */
#define STRANDS (THREAD_MAX + CPU_MAX)

struct held_locks {
    uint32_t count;
    uint32_t locks[HELD_MAX], taken_at[HELD_MAX];
};

/* One record, with what was true of its strand then. */
struct action {
    struct journal_record record; /* its `thread` is the strand */
    struct held_locks held;
};

enum suspicion_kind {
    SUSPICION_RACE,       /* two accesses */
    SUSPICION_DESTROYED,  /* an access, and the page_destroy before it */
    SUSPICION_OPERATION,  /* one, with its operands */
    SUSPICION_LOCK_ORDER, /* two locks, each taken with the other held */
};

struct suspicion {
    enum suspicion_kind kind;
    uint32_t address;
    struct action own, other; /* the first is to blame */
    bool is_callers;          /* its line is sound when others call it, so its caller is to blame */
    int64_t operands[2];
};

typedef ARRAY(struct suspicion) suspicion_list;
