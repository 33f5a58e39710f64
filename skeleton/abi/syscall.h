/* System calls: `int $0x80`, the number in rax, arguments in rdi, rsi, rdx and rcx. */
#pragma once

#define SYSCALL_VECTOR 0x80

enum syscall {
    SYS_MAP,       /* pages, flags, label, first block -> address */
    SYS_UNMAP,     /* address */
    SYS_PIN,       /* address, pages */
    SYS_UNPIN,     /* address, pages */
    SYS_READ,      /* address, pages, first block */
    SYS_FORK,      /* actor, cpu, priority -> FORK_CHILD in the child */
    SYS_THREAD,    /* actor, cpu, function */
    SYS_EXIT,      /* the actor whose turn it is afterwards */
    SYS_TICK,      /* further ticks: raises one tick of this process's virtual time, and those */
    SYS_ON_FAULT,  /* where to go on after a failed fault, with its result in rax */
    SYS_TURN_GIVE, /* actor */
    SYS_TURN_WAIT,
    SYS_TURN_READY, /* -> whether SYS_TURN_WAIT would return at once */
    SYS_RACE_ARM,   /* rival, race point */
    SYS_RACE_END,
    SYS_DAEMON_WAIT,
    SYS_DISK,     /* an enum disk_command, its number */
    SYS_NOTE_USE, /* address -> whether the test wants to hear of more; see arch/tlb_refill.h */
    SYS_TRIM,     /* address: unmaps the pages from there on */
    SYS_LINE_UP,  /* for this and the next three, see kernel/schedule.h */
    SYS_DECIDE,
    SYS_JOIN,
    SYS_LEAVE, /* the actor whose turn it is afterwards */
};

#define FORK_CHILD 0x100 /* unlike any enum vm_result */

enum map_flags {
    MAP_WRITABLE = 1,
    MAP_EXECUTABLE = 2,
    MAP_SHARED = 4, /* fork shares it; without this, fork copies on write */
    MAP_FILE = 8,   /* starts as blocks of the file disk; without this, as zeros */
    MAP_WIRED = 16, /* outside the counted frames, and never seen by a hook */
    MAP_LARGE = 32, /* asks for a superpage */
};

/* Names a mapping in the grader's messages. 0 to 25 are the letters A to Z. */
enum map_label {
    LABEL_CODE = 26,
    LABEL_DATA,
    LABEL_BSS,
    LABEL_STACK,
    LABEL_COUNT,
};

enum turn_target {
    TURN_NOBODY = 0xFE,
    TURN_NEXT = 0xFF, /* the next living actor, in a ring, whose process is not suspended */
};

enum disk_command {
    DISK_STALL,       /* transfers for read() hang until DISK_RESUME */
    DISK_AWAIT_STALL, /* returns once one hangs */
    DISK_RESUME,
    DISK_FAIL_WRITES,
    DISK_FAIL_READS,
    DISK_MEND,
    DISK_AWAIT_WRITE, /* returns once a write has taken its data, or the daemon rests */
    DISK_FAIL_WRITE,  /* only the n-th from now fails */
    DISK_FAIL_READ,
};

enum disk {
    SWAP_DISK,
    FILE_DISK,
};

/* The file disk, in blocks of one page: the program, files to map, then files to read(). */
#define PROGRAM_BLOCKS 128
#define FIRST_MAP_BLOCK PROGRAM_BLOCKS
#define FIRST_READ_BLOCK 256
#define FILE_BLOCKS 320
