#include "evidence/vocabulary.h"

#include "abi/probe.h"
#include "base/memory.h"

#define RULE_NAME(constant, function, name, meaning) name,
#define RULE_MEANING(constant, function, name, meaning) meaning,
#define FACT_NAME(constant, name, meaning) name,
#define FACT_MEANING(constant, name, meaning) meaning,

const char *const rule_names[] = {"", RULES(RULE_NAME) "build", NULL};
const char *const rule_meanings[] = {
    "", RULES(RULE_MEANING) "The files in student/ must compile and link."};
const char *const fact_names[] = {FACTS(FACT_NAME) NULL};
const char *const fact_meanings[] = {FACTS(FACT_MEANING)};
const char *const victim_check_names[] = {"any", "reference", "lowest-class", NULL};
const char *const piece_names[] = {"pager", "bitmap", "policy", NULL};
const char *const note_names[] = {"",          "build",       "carried",   "needless-write",
                                  "leak",      "lower-bound", "unchecked", "race",
                                  "undefined", "lock-order",  "warning",   NULL};
const char *const symptom_names[] = {"", "waste", "shortage", NULL};
const char *const result_names[] = {"ok", "no-frame", "no-swap", "io-error", "bad-address", NULL};

const char *hook_name(uint64_t hook)
{
    static const char *const names[HOOK_COUNT] = {
        "vm_init",   "vm_fault",         "vm_fork",           "vm_unmap",
        "vm_pin",    "vm_unpin",         "vm_read",           "vm_tick",
        "vm_daemon", "vm_space_created", "vm_space_destroyed"};
    return hook < HOOK_COUNT ? names[hook] : "a hook";
}

const char *result_name(uint64_t result)
{
    static const char *const names[] = {"VM_OK", "VM_NO_FRAME", "VM_NO_SWAP", "VM_IO_ERROR",
                                        "VM_BAD_ADDRESS"};
    return result < COUNT_OF(names) ? names[result] : "a value that is no enum vm_result";
}

bool fact_is_about_tlbs(enum fact fact)
{
    return fact == FACT_REMOTE_ENTRIES || fact == FACT_REMOTE_WRITABLE_ENTRIES ||
           fact == FACT_REMOTE_CPUS;
}

bool fact_is_timing(enum fact fact)
{
    return fact_is_about_tlbs(fact) || fact == FACT_HOLDS || fact == FACT_DORMANT_ENTRIES ||
           fact == FACT_OVERLAPPING_FAULTS || fact == FACT_UNMAPS_DURING_FAULT ||
           fact == FACT_STORES_DURING_WRITE;
}
