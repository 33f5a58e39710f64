/* Evidence: what the machine did (events), and what it held at that moment (a witness). */
#pragma once

#include "abi/journal.h"
#include "abi/layout.h"
#include "abi/probe.h"
#include "abi/syscall.h"

#include <stdbool.h>
#include <stdint.h>

/*
 * The first kinds are the probes of abi/probe.h, with their arguments. PROBE_STEP has instead:
 * result and value of the last step, the next step, and its expected result | its line << 8.
 */
enum event_kind {
    EVENT_PTE = PROBE_KIND_COUNT, /* mapping, index in its table, new entry, enum pte_writer */
    EVENT_PAGE_FAULT,             /* the CPU raised the exception: error code */
    EVENT_TIME,                   /* a while has passed with nothing else to report */
    EVENT_TAMPER,                 /* physical address written, or 0 for a forged probe */
    EVENT_CRASH,                  /* a triple fault, or the machine was switched off */
    EVENT_KIND_COUNT,
};

enum pte_writer {
    WRITER_MMU,
    WRITER_SOFTWARE,
    WRITER_SOFTWARE_RACED, /* another CPU stored through the new entry in the same tick */
};

#define THREAD_UNKNOWN THREAD_MAX
#define EVENT_TEXT_SIZE 208

struct event {
    uint32_t kind;
    uint32_t cpu;
    uint32_t thread; /* a kernel thread's number, or THREAD_UNKNOWN */
    uint64_t tick;
    uint64_t where; /* just past the instruction that is responsible, or 0 */
    uint64_t arguments[4];
    char text[EVENT_TEXT_SIZE]; /* written by the guest: shown, never believed */
};

struct tlb_entry {
    bool valid;
    bool writable;
    uint64_t physical;
};

/* A page's bytes in 64 bits. All zeros give CONTENTS_ZERO, and nothing gives CONTENTS_NONE. */
typedef uint64_t contents_t;
#define CONTENTS_NONE 0
#define CONTENTS_ZERO 1

contents_t contents_of(const void *page);

struct witness {
    void *context;
    /* What the CPU's TLB holds for the address; not valid unless the CPU has `root` loaded. */
    struct tlb_entry (*tlb)(void *context, uint32_t cpu, uint64_t root, uint64_t address,
                            bool is_code);
    contents_t (*frame)(void *context, uint32_t frame);
    contents_t (*block)(void *context, enum disk disk, uint32_t block);
};

/* Takes one event. Returns false once it has seen enough. */
struct observer {
    void *context;
    bool (*observe)(void *context, const struct event *event, const struct witness *witness);
};

/* Takes the records of a checked build's journal, in their order. */
struct journal_reader {
    void *context;
    void (*take)(void *context, const struct journal_record *record);
};

/* Whose doing a broken rule is. */
struct culprit {
    uint64_t where;       /* the code to blame, or 0 */
    uint32_t thread, cpu; /* whose stack explains it */
};

const char *event_kind_name(uint32_t kind);
