#include "evidence/vocabulary.h"

#include <strings.h>

const char *const rule_names[RULE_COUNT + 1] = {
    "",
    "fault-count",
    "shootdown-order",
    "stale-tlb",
    "lost-write",
    "needless-write",
    "pinned-page",
    "zeroed-frame",
    "swap-accounting",
    "progress",
    "integrity",
    "build",
};

const char *const fact_names[FACT_COUNT + 1] = {
    [FACT_REFERENCES] = "references",
    [FACT_FAULTS] = "faults",
    [FACT_EVICTIONS] = "evictions",
    [FACT_WRITES] = "writes",
    [FACT_SWAP_WRITES] = "swap-writes",
    [FACT_FILE_WRITES] = "file-writes",
    [FACT_SWAP_READS] = "swap-reads",
    [FACT_FILE_READS] = "file-reads",
    [FACT_COPIES] = "copies",
    [FACT_SLOTS] = "slots",
    [FACT_ERRORS] = "errors",
    [FACT_VICTIM_PAIRS] = "victim-pairs",
    [FACT_REMOTE_ENTRIES] = "remote-entries",
    [FACT_REMOTE_WRITABLE_ENTRIES] = "remote-writable-entries",
    [FACT_REMOTE_CPUS] = "remote-cpus",
    [FACT_SHARED_EVICTIONS] = "shared-evictions",
    [FACT_EVICTIONS_PAST_PIN] = "evictions-past-pin",
    [FACT_EVICTIONS_DURING_READ] = "evictions-during-read",
    [FACT_OVERLAPPING_FAULTS] = "overlapping-faults",
    [FACT_UNMAPS_DURING_FAULT] = "unmaps-during-fault",
    [FACT_DAEMON_WRITES] = "daemon-writes",
    [FACT_STORES_DURING_WRITE] = "stores-during-write",
    [FACT_WAITING_FAULTS] = "waiting-faults",
    [FACT_SUSPENSIONS] = "suspensions",
    [FACT_RESUMPTIONS] = "resumptions",
    [FACT_HOLDS] = "holds",
};

const char *const victim_check_names[] = {"any", "reference", "lowest-class", NULL};
const char *const result_names[] = {"ok", "no-frame", "no-swap", "io-error", "bad-address", NULL};

int name_index(const char *const *names, const char *name)
{
    for (int i = 0; names[i] != NULL; i++)
        if (strcasecmp(names[i], name) == 0)
            return i;
    return -1;
}

bool fact_is_about_tlbs(enum fact fact)
{
    return fact == FACT_REMOTE_ENTRIES || fact == FACT_REMOTE_WRITABLE_ENTRIES ||
           fact == FACT_REMOTE_CPUS;
}

bool fact_is_timing(enum fact fact)
{
    return fact_is_about_tlbs(fact) || fact == FACT_HOLDS || fact == FACT_OVERLAPPING_FAULTS ||
           fact == FACT_UNMAPS_DURING_FAULT || fact == FACT_STORES_DURING_WRITE;
}

const char *rule_meaning(enum rule rule)
{
    static const char *const meanings[RULE_COUNT] = {
        [RULE_NONE] = "",
        [RULE_FAULT_COUNT] = "Faults and victims must be those that the assignment's rules give.",
        /* NOLINTNEXTLINE(bugprone-suspicious-missing-comma): each entry has its designator */
        [RULE_SHOOTDOWN_ORDER] = "Before a write-back starts, every PTE of the frame must be "
                                 "unmapped or have D cleared, and then be shot down on every CPU.",
        [RULE_STALE_TLB] = "What is taken from a PTE must leave every TLB before the hook returns, "
                           "and before the frame is freed or refilled.",
        [RULE_LOST_WRITE] = "Every load must return the last value stored.",
        [RULE_NEEDLESS_WRITE] = "A page that has not changed since its last copy is not written.",
        [RULE_PINNED_PAGE] = "A frame that is pinned or under I/O stays where it is.",
        [RULE_ZEROED_FRAME] = "A new page must be all zeros.",
        [RULE_SWAP_ACCOUNTING] = "Each slot and frame has one owner, and is freed exactly once.",
        [RULE_PROGRESS] = "Every hook must return, with the result that its contract states.",
        [RULE_INTEGRITY] = "The provided kernel and its probes must be left as they are.",
        [RULE_BUILD] = "The files in student/ must compile and link.",
    };
    return meanings[rule];
}

const char *fact_meaning(enum fact fact)
{
    static const char *const meanings[FACT_COUNT] = {
        [FACT_REFERENCES] = "loads and stores",
        [FACT_FAULTS] = "page faults",
        [FACT_EVICTIONS] = "evictions",
        [FACT_WRITES] = "pages written to disk",
        [FACT_SWAP_WRITES] = "pages written to swap",
        [FACT_FILE_WRITES] = "pages written to a file",
        [FACT_SWAP_READS] = "pages read from swap",
        [FACT_FILE_READS] = "pages read from a file",
        [FACT_COPIES] = "frames copied",
        [FACT_SLOTS] = "swap slots in use at one time",
        [FACT_ERRORS] = "errors that hooks returned",
        [FACT_VICTIM_PAIRS] = "different pairs of frames that were evicted one after the other",
        [FACT_REMOTE_ENTRIES] = "entries in other CPUs' TLBs that had to be shot down",
        [FACT_REMOTE_WRITABLE_ENTRIES] =
            "writable entries in other CPUs' TLBs that had to be shot down",
        [FACT_REMOTE_CPUS] = "other CPUs that held one page's entry when it changed",
        [FACT_SHARED_EVICTIONS] = "evictions of a frame with several users",
        [FACT_EVICTIONS_PAST_PIN] = "evictions that had to pass over a pinned frame",
        [FACT_EVICTIONS_DURING_READ] =
            "evictions that had to pass over the frame of a waiting read()",
        [FACT_OVERLAPPING_FAULTS] = "faults that began during another fault on the same page",
        [FACT_UNMAPS_DURING_FAULT] = "unmaps that began during a fault",
        [FACT_DAEMON_WRITES] = "pages that the daemon wrote",
        [FACT_STORES_DURING_WRITE] = "pages that were stored to during their write-back",
        [FACT_WAITING_FAULTS] = "faults that had to wait for a write",
        [FACT_SUSPENSIONS] = "suspensions of a process",
        [FACT_RESUMPTIONS] = "resumptions of a process",
        [FACT_HOLDS] = "times that a CPU was held at a race point",
    };
    return meanings[fact];
}
