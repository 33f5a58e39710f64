/* The names that test files, verdicts and reports share: rules, facts and results. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum rule {
    RULE_NONE,
    RULE_FAULT_COUNT,
    RULE_SHOOTDOWN_ORDER,
    RULE_STALE_TLB,
    RULE_LOST_WRITE,
    RULE_NEEDLESS_WRITE,
    RULE_PINNED_PAGE,
    RULE_ZEROED_FRAME,
    RULE_SWAP_ACCOUNTING,
    RULE_PROGRESS,
    RULE_INTEGRITY,
    RULE_BUILD,
    RULE_COUNT,
};

/* What the judge counts. A test can demand figures of them; docs/test-files.md defines each. */
enum fact {
    FACT_REFERENCES,
    FACT_FAULTS,
    FACT_EVICTIONS,
    FACT_WRITES,
    FACT_SWAP_WRITES,
    FACT_FILE_WRITES,
    FACT_SWAP_READS,
    FACT_FILE_READS,
    FACT_COPIES,
    FACT_SLOTS,
    FACT_ERRORS,
    FACT_VICTIM_PAIRS,
    FACT_REMOTE_ENTRIES,
    FACT_REMOTE_WRITABLE_ENTRIES,
    FACT_REMOTE_CPUS,
    FACT_SHARED_EVICTIONS,
    FACT_EVICTIONS_PAST_PIN,
    FACT_EVICTIONS_DURING_READ,
    FACT_OVERLAPPING_FAULTS,
    FACT_UNMAPS_DURING_FAULT,
    FACT_DAEMON_WRITES,
    FACT_STORES_DURING_WRITE,
    FACT_WAITING_FAULTS,
    FACT_SUSPENSIONS,
    FACT_RESUMPTIONS,
    FACT_HOLDS,
    FACT_COUNT,
};

/* How a test judges the choice of victims. */
enum victim_check {
    VICTIMS_ANY,
    VICTIMS_REFERENCE,    /* fault by fault as the reference */
    VICTIMS_LOWEST_CLASS, /* NRU's rule */
};

/* Each list ends with NULL, and is in the order of its enum. */
extern const char *const rule_names[];
extern const char *const fact_names[];
extern const char *const victim_check_names[];
extern const char *const result_names[]; /* enum vm_result, as test files spell it */

/* The index of `name` in such a list, in any letter case, or -1. */
int name_index(const char *const *names, const char *name);

bool fact_is_about_tlbs(enum fact fact);

/* Whether a correct kernel's speed and design decide the fact, and not the assignment's rules. */
bool fact_is_timing(enum fact fact);

/* What the fact counts, to follow "the number of". */
const char *fact_meaning(enum fact fact);

/* What the rule demands, in one sentence that gives nothing of a test away. */
const char *rule_meaning(enum rule rule);
