/* Cues: the moments at which the machine stops for a test's GDB scripts. See docs/checks.md. */
#pragma once

#include "evidence/event.h"

/* Each with the command that a script defines for it. */
/* clang-format off */
#define TRIGGERS(X) \
    X(REFERENCE, "on-reference") \
    X(FAULT, "on-fault") \
    X(FAULT_END, "on-fault-end") \
    X(TICK, "on-tick") \
    X(UNMAP, "on-unmap") \
    X(PTE_MAP, "on-pte-map") \
    X(PTE_UNMAP, "on-pte-unmap") \
    X(DIRTY, "on-dirty") \
    X(WRITE_BACK, "on-write-back") \
    X(FRAME_REUSE, "on-frame-reuse") \
    X(TRANSFER, "on-transfer") \
    X(TRANSFER_END, "on-transfer-end") \
    X(PIN, "on-pin") \
    X(UNPIN, "on-unpin") \
    X(END, "on-end")
/* clang-format on */

#define TRIGGER_CONSTANT(constant, ...) TRIGGER_##constant,
enum trigger_kind { TRIGGERS(TRIGGER_CONSTANT) TRIGGER_COUNT };

#define TRIGGER_NONE (-1)
#define PAGE_NAME_SIZE 24 /* "A3", or "A3 of process 2" */

struct trigger {
    enum trigger_kind kind;
    struct culprit culprit;
    int32_t page, frame; /* the page's id. Either may be TRIGGER_NONE */
    bool is_write;
    uint32_t hook; /* an enum hook, or HOOK_COUNT */
    uint32_t result, line;
    uint64_t tick, hook_began, reference;
};

/* Where to look for a page. Ids count the pageable pages in the order in which they were made. */
struct page_place {
    uint32_t mapping, number, space, flags;
    uint64_t root, address;
    char name[PAGE_NAME_SIZE];
};

/* Says when to look, and where. What a script decides on, it reads from the machine. */
struct prompter {
    void *context;
    bool (*next)(void *context,
                 struct trigger *trigger); /* false if the machine must run on first */
    bool (*find_page)(void *context, uint64_t id, struct page_place *place);
    void (*reject)(void *context, const char *script,
                   const char *message); /* at the last trigger */
};
