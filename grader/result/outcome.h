/* What one run of one kernel on one test came to. */
#pragma once

#include "abi/boot_config.h"
#include "base/field.h"
#include "evidence/trigger.h"
#include "evidence/vocabulary.h"

#define STORE_MARK " w"

struct fault_record {
    uint32_t reference; /* from 1; 0 in a program that is not made of steps */
    char page[PAGE_NAME_SIZE];
    char victim[PAGE_NAME_SIZE]; /* the first page that it evicted, or empty */
    uint32_t frame;              /* UINT32_MAX, stored as -1, if it got none */
};

struct timeline_entry {
    uint64_t tick;
    uint32_t cpu;
    char text[120];
    bool culprit;      /* the step that broke the rule, or the TLB entry that should be gone */
    bool is_tlb_entry; /* and no step */
};

/* A broken rule that a test does not charge for, since other tests are about it. */
struct excuse {
    enum note_kind kind;
    enum rule rule;
    char *message, *location;
    uint64_t where; /* from the judge, for the machine to find the location */

    /* If it is carried: the piece to blame, and the file of a policy or bitmap. */
    bool is_carried;
    enum piece_kind piece;
    char *file;
};

/* What a checked build has shown, and no rule forbids. */
struct finding {
    enum note_kind kind;
    char *message, *location;
};

/* What a program has proved, in any order. */
struct program_results {
    uint64_t count, sum;
};

typedef ARRAY(struct finding) finding_list;
typedef ARRAY(struct excuse) excuse_list;
typedef ARRAY(struct fault_record) fault_list;
typedef ARRAY(struct timeline_entry) timeline_list;

/* A script's `reject`. The run goes on without the scripts, so that it can still be compared. */
struct rejection {
    char *script, *message; /* NULL if there was none */
    uint64_t trigger, tick, reference;
    uint32_t line, hook;
    struct culprit culprit;
    timeline_list timeline;
};

struct outcome {
    /* From the judge. */
    bool complete;  /* the run came to its proper end */
    enum rule rule; /* the first that was broken */
    enum symptom symptom;
    char message[640];
    char unwritten[EVENT_TEXT_SIZE]; /* the stub that was reached, if that is the cause */
    char function[EVENT_TEXT_SIZE];  /* the student's to look at if the stack shows none; or "" */
    bool stack_misleads;             /* the mistake was made in that function, and shows only now */
    uint32_t line;                   /* of the test's step that was under way, or 0 */
    struct culprit culprit;
    uint32_t frames;
    uint64_t ticks;
    uint64_t facts[FACT_COUNT];
    struct strings references; /* the page of each load, and with STORE_MARK of each store */
    fault_list faults;
    timeline_list timeline; /* the last events before the rule broke */
    excuse_list excuses;    /* the first of each kind */
    struct rejection rejection;
    char *agreeing_script; /* NULL, or one that rejected the step at which the rule broke */
    bool is_stuck;         /* the rule is `progress`, and the kernel has stood still */
    bool is_over_budget;   /* the rule is `progress`, and the test as a whole has taken too long */
    struct program_results results;

    /* From the journal of a checked build. */
    finding_list findings;
    bool has_bad_index;
    uint32_t open_arrays; /* after a bad index: the CHECKED_OPEN_ bits that the types call for */
    uint64_t racing[2 * HOLD_AT_MAX]; /* of the first races: the sides to blame, then the others */

    /* From the machine. */
    /* Of the rejection, else of the rule: "student/evict.c:42 in page_evict", innermost first. */
    struct strings backtrace;
    char *waits; /* if it is stuck: who waits for which lock, in sentences; or NULL */
    char *schedule, *console;
    char
        *reached; /* NULL, or abi/coverage.h's bits: a hex digit for every four, the lowest first */
    bool has_overflowed_stack;
    bool was_forked, gdb_goes_on; /* for the executor; not stored */

    /* In a generated test: the scenario that all of the above is of. */
    uint32_t traits;
    char *scenario; /* its file, or NULL */

    uint64_t opt_faults; /* in a ranked test */
    double seconds;
};

#define OWNED_OUTCOME __attribute__((cleanup(outcome_free))) struct outcome

extern const struct field fault_fields[], timeline_fields[], excuse_fields[], finding_fields[],
    outcome_fields[];

/* All that a verdict reads of the reference's run, and so nothing of its code. */
extern const struct field kept_outcome_fields[];

/* Frees all but what is in those. */
void outcome_keep_yardstick(struct outcome *outcome);

/* The innermost place that lies in student/, or NULL. */
const char *backtrace_student_place(const struct strings *backtrace);

/* Whether a location, which may be NULL, lies in a file such as "student/clock.c". */
bool location_is_in(const char *location, const char *file);

void outcome_free(struct outcome *outcome);
