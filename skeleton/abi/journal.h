/*
 * The journal of a checked build: what student/ reads and writes, and what orders its threads. The
 * kernel only writes it down, in a ring in RAM. The grader reads that and looks for races.
 */
#pragma once

#include <stdint.h>

#define JOURNAL_RECORDS 8192
#define JOURNAL_BATCH 2048 /* after so many, a probe asks the grader to read */
#define JOURNAL_LAP 0x80   /* is added to `kind` in every other lap, from the first */

/* The bits of boot_config.checked. An open array may be longer than its declared length of 0 or 1.
 */
enum { CHECKED_ON = 1, CHECKED_OPEN_0 = 2, CHECKED_OPEN_1 = 4 };

enum journal_kind {
    JOURNAL_READ,
    JOURNAL_WRITE,
    JOURNAL_FRAME_USE, /* the address stands for the frame */
    JOURNAL_FRAME_FREE,
    JOURNAL_CREATE, /* a write, with which a struct page's life begins or ends */
    JOURNAL_DESTROY,

    /* Atomic or volatile. Like an access, each is written down before it happens. */
    JOURNAL_LOAD,
    JOURNAL_STORE,
    JOURNAL_EXCHANGE,

    JOURNAL_RELEASE, /* all that this thread has done comes before a later ACQUIRE of the address */
    JOURNAL_ACQUIRE,
    JOURNAL_LOCK,
    JOURNAL_TRY_LOCK,
    JOURNAL_UNLOCK,
    JOURNAL_HANDLER_BEGINS, /* the address stands for the CPU, and the size is its number */
    JOURNAL_HANDLER_ENDS,

    JOURNAL_OPERAND,   /* of the next: its low half is the address, and its high half `where` */
    JOURNAL_UNDEFINED, /* the size is an enum undefined */
    JOURNAL_KIND_COUNT,
};

enum undefined {
    UNDEFINED_ADD,
    UNDEFINED_SUBTRACT,
    UNDEFINED_MULTIPLY,
    UNDEFINED_NEGATE,
    UNDEFINED_DIVIDE,
    UNDEFINED_SHIFT,
    UNDEFINED_BOOL,
    UNDEFINED_ZERO_BITS,
    UNDEFINED_INDEX, /* a panic follows */
    UNDEFINED_COUNT,
};

/* Addresses are the low halves of those above KERNEL_BASE. */
struct journal_record {
    uint32_t address;
    uint32_t where, caller; /* return addresses: of the code that did it, and of its caller */
    uint16_t size;
    uint8_t thread;
    uint8_t kind;
};
