/* The judge's own picture of the machine, built from the evidence alone. Private to judge/. */
#pragma once

#include "abi/result.h"
#include "abi/step.h"
#include "judge/judge.h"

#define NO_FRAME UINT32_MAX
#define RECENT_EVENTS 48

/* Contents that programs can tell apart from all others. A fork makes two of a private one. */
struct content {
    char name[PAGE_NAME_SIZE];
    uint32_t users;      /* virtual pages in living mappings */
    uint32_t home;       /* the frame that holds the truth, or NO_FRAME */
    contents_t expected; /* the truth while it has no home */
    uint64_t left_at;    /* the event that took its last home */
    bool is_fresh;       /* zero-filled and never mapped */
    bool goes_to_file;   /* of a shared file mapping */
    uint32_t block;

    /* The word of each actor, for programs made of steps. */
    uint32_t words[ACTOR_MAX];
    uint32_t unknown_words;      /* a bit each */
    uint32_t changes[ACTOR_MAX]; /* starts and ends of stores; odd while one is under way */
    bool used_since_tick, stored_since_load;
};

struct virtual_page_model {
    struct mapping_model *mapping;
    uint32_t index;
    struct content *content;
    uint64_t pte;
    uint64_t dirty_since; /* the event that set D */
    uint32_t pins;
};

struct mapping_model {
    bool exists, alive;
    uint32_t space, label, flags, page_count;
    uint64_t base;
    struct virtual_page_model *pages;
};

struct frame_model {
    bool taken;
    uint64_t taken_where;
    contents_t contents; /* when last seen; still so unless `changing` */
    bool changing;       /* a store may have reached it since */
    bool touched;        /* changed since it was filled or written back */
    uint32_t transfers;
    uint64_t loaded_at, written_at; /* events: first mapped, and end of the last write-back */
    ARRAY(struct virtual_page_model *) mappers; /* present PTEs that lead here */
    ARRAY(struct content *) residents;          /* contents whose home this is */
};

struct slot_model {
    bool taken;
    uint64_t taken_where;
    contents_t contents;
    uint32_t transfers;
};

/* Something taken from a PTE, that a TLB may still grant. */
struct revocation {
    struct virtual_page_model *page;
    uint64_t before, after;
    struct event event;
};

struct transfer {
    bool active, is_write;
    enum disk disk;
    uint32_t block, frame;
    uint64_t start;                    /* a tick */
    struct virtual_page_model *target; /* of a read() */
};

struct thread_model {
    bool is_actor;
    uint32_t space;
    uint32_t cpu;

    bool in_hook;
    struct event entry;
    uint64_t entered_at; /* the event's number */
    uint64_t operations;
    struct virtual_page_model *first; /* the hook's pages */
    uint32_t count;
    size_t fault; /* its record */
    bool waited;
    bool hit_full_swap, hit_disk_error;
    uint32_t faults_in_a_row;
    struct transfer transfer;

    bool in_step;
    uint64_t step_began_at; /* the event's number */
    union step step;
    enum vm_result expected;
    uint32_t line;
    uint32_t changes_before;
};

struct judge {
    struct judge_settings settings;
    struct finding finding;
    const struct event *event;
    const struct witness *witness;
    uint64_t event_count;
    struct standstill {
        uint64_t until;   /* the tick up to which it is counted */
        uint64_t limit;   /* of the hooks that were at work then */
        uint64_t ticks;   /* since a hook last returned, or with none under way since a step */
        uint64_t excused; /* of those, the test's own delays */
    } standstill;
    struct event recent[RECENT_EVENTS];
    uint64_t recent_count;

    uint64_t roots[SPACE_MAX];
    struct mapping_model mappings[MAPPING_MAX];
    ARRAY(struct content *) contents;
    struct frame_model frames[FRAME_MAX];
    struct slot_model slots[SLOT_MAX];
    uint32_t slots_taken;
    contents_t blocks[FILE_BLOCKS];
    struct thread_model threads[THREAD_MAX + 1];
    ARRAY(struct revocation) revocations;

    uint32_t actors, finished_actors;
    uint64_t announced_faults;
    uint32_t last_victim_frame;
    uint8_t victim_pairs[16][16];
};

/* judge.c. Only the first violation counts. It blames the current event's code and thread. */
void violation(struct judge *judge, enum rule rule, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void forged(struct judge *judge); /* for a probe whose arguments the kernel could not have given */

static inline bool is_decided(const struct judge *judge)
{
    return judge->finding.rule != RULE_NONE || judge->finding.complete;
}

static inline struct thread_model *current_thread(struct judge *judge)
{
    return &judge->threads[judge->event->thread];
}

static inline bool is_in(const struct thread_model *thread, enum hook hook)
{
    return thread->in_hook && thread->entry.arguments[0] == hook;
}

static inline uint32_t frame_of(uint64_t entry)
{
    uint64_t frame = ((entry & PTE_ADDRESS) - PHYSICAL_FRAMES) / PAGE_SIZE;
    return entry & PTE_PRESENT && frame < FRAME_MAX ? (uint32_t)frame : NO_FRAME;
}

/* Removes the item that `item` points at; the order of the rest changes. */
#define ARRAY_REMOVE(array, item) (*(item) = (array)->items[--(array)->count])

/* names.c */
struct page_name {
    char text[PAGE_NAME_SIZE];
};
struct page_name name_of(const struct virtual_page_model *page);
const char *hook_name(uint64_t hook);
const char *result_name(uint64_t result);
void timeline_remember(struct judge *judge);
void timeline_write(struct judge *judge);
void timeline_mark_entry(struct judge *judge, uint32_t cpu, const struct revocation *revocation,
                         struct tlb_entry entry);

/* spaces.c */
void on_space(struct judge *judge);
void on_mapping(struct judge *judge);
void on_contents(struct judge *judge);
void on_inherit(struct judge *judge);
void on_actor(struct judge *judge);
struct virtual_page_model *find_pages(struct judge *judge, uint64_t mapping, uint64_t first,
                                      uint64_t count);
struct virtual_page_model *find_by_address(struct judge *judge, uint64_t mapping, uint64_t slot);
void fork_ends(struct judge *judge, struct mapping_model *child);
void unmap_begins(struct judge *judge, struct mapping_model *mapping);
void unmap_ends(struct judge *judge, struct mapping_model *mapping);

/* ptes.c */
void on_pte(struct judge *judge);

/* tlbs.c */
void tlbs_revoke(struct judge *judge, struct virtual_page_model *page, uint64_t before);
void tlbs_check_frame(struct judge *judge, uint32_t frame, const struct content *except,
                      enum rule rule, const char *when);
void tlbs_check_thread(struct judge *judge);

/* contents.c */
contents_t frame_look(struct judge *judge, uint32_t frame);
void content_arrives(struct judge *judge, struct virtual_page_model *page, uint32_t frame);
void content_gets_home(struct judge *judge, struct content *content, uint32_t frame);
void content_becomes_writable(struct judge *judge, const struct virtual_page_model *page,
                              uint32_t frame, const char *how);
void frame_loses_contents(struct judge *judge, uint32_t frame, const char *how);
void copy_is_gone(struct judge *judge, contents_t contents, uint32_t slot, const char *how);

/* frames.c */
bool frame_is_owned(struct judge *judge, uint64_t frame, const char *how);
void frame_is_reused(struct judge *judge, uint32_t frame, const char *how);
void on_frame_take(struct judge *judge);
void on_frame_free(struct judge *judge);
void on_frame_zero(struct judge *judge);
void on_frame_copy(struct judge *judge);
void on_slot_take(struct judge *judge);
void on_slot_free(struct judge *judge);
void check_nothing_leaked(struct judge *judge);
void check_no_frame_is_lost(struct judge *judge);

/* transfers.c */
void on_disk_start(struct judge *judge);
void on_disk_end(struct judge *judge);
void read_ends(struct judge *judge, const struct thread_model *thread);

/* victims.c */
void note_eviction(struct judge *judge, const struct content *victim, uint32_t frame);

/* hooks.c */
void on_enter(struct judge *judge);
void on_leave(struct judge *judge);

/* progress.c. It sees each event before the others do. */
void check_progress(struct judge *judge);

/* steps.c */
void on_step(struct judge *judge);
