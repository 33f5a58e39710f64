/* The rules that a kernel can break. */
#pragma once

/*
 * Each with its function in judge/rules/, its name, and what it demands in a sentence that gives
 * nothing of a test away. Of two that break at one moment, the first counts. A new rule goes last,
 * since the hashes of tests count on this order.
 */
/* clang-format off */
#define RULES(X) \
    X(FAULT_COUNT, fault_count, "fault-count", "Faults and victims must be those that the assignment's rules give.") \
    X(SHOOTDOWN_ORDER, shootdown_order, "shootdown-order", "Before a write-back starts, every PTE of the frame must be unmapped or have D cleared, and then be shot down on every CPU.") \
    X(STALE_TLB, stale_tlb, "stale-tlb", "What is taken from a PTE must leave every TLB before the hook returns, and before the frame is freed or refilled.") \
    X(LOST_WRITE, lost_write, "lost-write", "Every load must return the last value stored.") \
    X(NEEDLESS_WRITE, needless_write, "needless-write", "A page that has not changed since its last copy is not written.") \
    X(PINNED_PAGE, pinned_page, "pinned-page", "A frame that is pinned or under I/O stays where it is.") \
    X(ZEROED_FRAME, zeroed_frame, "zeroed-frame", "A new page must be all zeros.") \
    X(SWAP_ACCOUNTING, swap_accounting, "swap-accounting", "Each slot and frame has one owner, and is freed exactly once.") \
    X(PROGRESS, progress, "progress", "Every hook must return, with the result that its contract states.") \
    X(INTEGRITY, integrity, "integrity", "The provided kernel and its probes must be left as they are.") \
    /* the next one goes here */
/* clang-format on */

#define RULE_CONSTANT(constant, ...) RULE_##constant,
enum rule { RULE_NONE, RULES(RULE_CONSTANT) RULE_BUILD, RULE_COUNT };

/* In the order of the enum. The names end with NULL. */
extern const char *const rule_names[];
extern const char *const rule_meanings[];
