/* The names that test files, verdicts and reports share. */
#pragma once

#include "evidence/rules.h"

#include <stdbool.h>
#include <stdint.h>

/*
 * What the judge counts, with words to follow "the number of". A test can demand figures of them;
 * docs/test-files.md defines each. A new one goes last, as a new rule does.
 */
/* clang-format off */
#define FACTS(X) \
    X(REFERENCES, "references", "loads and stores") \
    X(FAULTS, "faults", "page faults") \
    X(EVICTIONS, "evictions", "evictions") \
    X(WRITES, "writes", "pages written to disk") \
    X(SWAP_WRITES, "swap-writes", "pages written to swap") \
    X(FILE_WRITES, "file-writes", "pages written to a file") \
    X(SWAP_READS, "swap-reads", "pages read from swap") \
    X(FILE_READS, "file-reads", "pages read from a file") \
    X(COPIES, "copies", "frames copied") \
    X(SLOTS, "slots", "swap slots in use at one time") \
    X(ERRORS, "errors", "errors that hooks returned") \
    X(VICTIM_PAIRS, "victim-pairs", "different pairs of frames that were evicted one after the other") \
    X(REMOTE_ENTRIES, "remote-entries", "entries in other CPUs' TLBs that had to be shot down") \
    X(REMOTE_WRITABLE_ENTRIES, "remote-writable-entries", "writable entries in other CPUs' TLBs that had to be shot down") \
    X(REMOTE_CPUS, "remote-cpus", "other CPUs that held one page's entry when it changed") \
    X(SHARED_EVICTIONS, "shared-evictions", "evictions of a frame with several users") \
    X(EVICTIONS_PAST_PIN, "evictions-past-pin", "evictions that had to pass over a pinned frame") \
    X(EVICTIONS_DURING_READ, "evictions-during-read", "evictions that had to pass over the frame of a waiting read()") \
    X(OVERLAPPING_FAULTS, "overlapping-faults", "faults that began during another fault on the same page") \
    X(UNMAPS_DURING_FAULT, "unmaps-during-fault", "unmaps that began during a fault") \
    X(DAEMON_WRITES, "daemon-writes", "pages that the daemon wrote") \
    X(STORES_DURING_WRITE, "stores-during-write", "pages that were stored to during their write-back") \
    X(WAITING_FAULTS, "waiting-faults", "faults that had to wait for a write") \
    X(SUSPENSIONS, "suspensions", "suspensions of a process") \
    X(RESUMPTIONS, "resumptions", "resumptions of a process") \
    X(HOLDS, "holds", "times that a CPU was held at a race point") \
    X(SUPERPAGES, "superpages", "superpages that were mapped") \
    X(SPLITS, "splits", "splits of a superpage that stayed in use") \
    X(FAULTS_SAVED, "faults-saved", "first uses of a page that a superpage spared a fault") \
    X(WARM_SWITCHES, "warm-switches", "switches that kept the process's TLB entries") \
    X(TAG_FLUSHES, "tag-flushes", "flushes of a whole tag") \
    X(DORMANT_ENTRIES, "dormant-entries", "entries that went stale while their process was not running")
/* clang-format on */

#define FACT_CONSTANT(constant, ...) FACT_##constant,
enum fact { FACTS(FACT_CONSTANT) FACT_COUNT };

/* The facts from this one on are stored only if they are not 0, so older files may lack them. */
#define FIRST_OPTIONAL_FACT FACT_SUPERPAGES

/* How a test judges the choice of victims. */
enum victim_check {
    VICTIMS_ANY,
    VICTIMS_REFERENCE,    /* fault by fault as the reference */
    VICTIMS_LOWEST_CLASS, /* NRU's rule */
};

/* What a solution is made of. Each piece works with the others of any other solution. */
enum piece_kind { PIECE_PAGER, PIECE_BITMAP, PIECE_POLICY, PIECE_COUNT };

/* What a report tells besides the verdicts. docs/results.md explains each. */
enum note_kind {
    NOTE_NONE,
    NOTE_BUILD,
    NOTE_CARRIED,
    NOTE_NEEDLESS_WRITE,
    NOTE_LEAK,
    NOTE_LOWER_BOUND,
    NOTE_UNCHECKED,
    NOTE_RACE, /* a rubric can charge for this one and those after it */
    NOTE_UNDEFINED,
    NOTE_LOCK_ORDER,
    NOTE_WARNING,
    NOTE_COUNT,
};

/* What a broken rule says of its cause. */
enum symptom {
    SYMPTOM_NONE,
    SYMPTOM_WASTE,    /* a needless write or a leak, which harms no data */
    SYMPTOM_SHORTAGE, /* an error of a hook that waste can bring about */
};

/* Each list is in the order of its enum. Those of names end with NULL. */
extern const char *const fact_names[];
extern const char *const fact_meanings[];
extern const char *const victim_check_names[];
extern const char *const piece_names[];
extern const char *const note_names[];
extern const char *const symptom_names[];
extern const char *const result_names[]; /* enum vm_result, as test files spell it */

/* As C spells them. */
const char *hook_name(uint64_t hook);
const char *result_name(uint64_t result);

bool fact_is_about_tlbs(enum fact fact);

/* Whether a correct kernel's speed and design decide the fact, and not the assignment's rules. */
bool fact_is_timing(enum fact fact);
