/*
 * Probes: the places where the machine stops so that the grader can look at it. A probe only says
 * when to look. What a verdict rests on (page tables, TLBs, frames, disks) is read from outside.
 *
 * The kind is in rdi, the arguments in rsi, rdx, rcx and r8, and the calling code's address in r9.
 */
#pragma once

enum probe_kind {
    PROBE_SPACE,       /* space, root page table */
    PROBE_MAPPING,     /* mapping, space, address, pages */
    PROBE_CONTENTS,    /* mapping, label, flags, first block */
    PROBE_INHERIT,     /* mapping, the parent's mapping */
    PROBE_ACTOR,       /* actor, space, cpu */
    PROBE_ENTER,       /* hook, then its arguments */
    PROBE_LEAVE,       /* hook, result */
    PROBE_BAD_ACCESS,  /* address */
    PROBE_FRAME_TAKE,  /* frame */
    PROBE_FRAME_FREE,  /* frame */
    PROBE_FRAME_ZERO,  /* frame */
    PROBE_FRAME_COPY,  /* to, from */
    PROBE_SLOT_TAKE,   /* slot */
    PROBE_SLOT_FREE,   /* slot */
    PROBE_DISK_START,  /* disk, block, frame, is a write */
    PROBE_DISK_END,    /* succeeded */
    PROBE_SUSPEND,     /* space, suspended or resumed */
    PROBE_HOLD,        /* race point, ticks, rival or TURN_NOBODY */
    PROBE_NOT_WRITTEN, /* address of the hook's name */
    PROBE_PANIC,       /* address of the message */
    PROBE_ALL_EXITED,  /* pages that were never destroyed */
    PROBE_DELAYED,     /* ticks for which CPUs were held since the last such probe */
    PROBE_JOURNAL,     /* it is time to read abi/journal.h's ring */
    PROBE_SWITCH,      /* space, tag, is flushed: the CPU is about to load it */
    PROBE_FLUSH_PAGE,  /* address, under the CPU's tag */
    PROBE_FLUSH_TAG,   /* tag */

    /* From ring 3. */
    PROBE_STEP,         /* result and value of the last step, actor; the next comes back in rcx */
    PROBE_CHECK_FAILED, /* source line, expected, found */
    PROBE_FINISHED,
    PROBE_RESULT, /* source line, expected, found */
    PROBE_KIND_COUNT,
};

enum hook {
    HOOK_INIT,
    HOOK_FAULT, /* mapping, page, is a write */
    HOOK_FORK,  /* the child's mapping */
    HOOK_UNMAP, /* mapping, first page */
    HOOK_PIN,   /* mapping, first page, pages */
    HOOK_UNPIN, /* mapping, first page, pages */
    HOOK_READ,  /* mapping, first page, pages | first block << 32 */
    HOOK_TICK,  /* space */
    HOOK_DAEMON,
    HOOK_CREATED,   /* space */
    HOOK_DESTROYED, /* space */
    HOOK_COUNT,
};

enum race_point {
    RACE_LOCK,
    RACE_PTE,
    RACE_IPI,
    RACE_FRAME,
    RACE_DISK,
    RACE_ACCESS,

    /* Only kernel/schedule.h holds a thread at these. */
    RACE_START,
    RACE_UNLOCKED,
    RACE_WAKE,
    RACE_SLOT,
    RACE_COREMAP,
    RACE_POLICY,
    RACE_DISK_END,
    RACE_RETRY,

    RACE_AFTER_LAST,
    RACE_POINT_COUNT,
};
