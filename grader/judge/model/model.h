/* The judge's picture of the machine. Events update it (updates.h), and rules only read it. */
#pragma once

#include "abi/result.h"
#include "abi/step.h"
#include "judge/settings.h"
#include "result/outcome.h"

#define NO_FRAME UINT32_MAX
#define HOOK_TICKS 3000000 /* ASSIGNMENT.md states it, under "Limits" */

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
    bool is_unspecified; /* a read() into it has failed, and nothing was stored since */

    /* The vm_pin and vm_read calls that hold it, and of those the second kind. */
    uint32_t holds, reads;
    /* Events. The last is UINT64_MAX while a store may still need a copy. */
    uint64_t released_at, read_at, stored_at, unshared_at;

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
    bool was_used;       /* by a step, so that a TLB may hold it */
    uint64_t split_from; /* its share of a large entry that is gone, until it has a PTE again */
};

struct mapping_model {
    bool exists, alive;
    uint32_t space, label, flags, page_count;
    uint32_t first_id; /* see struct page_place */
    uint64_t base;
    uint64_t large; /* its directory entry while it is a superpage, and else 0 */
    struct virtual_page_model *pages;
};

/* An entry that a real TLB held when its CPU left a space. With tags, it would have stayed. */
struct carried_entry {
    const struct virtual_page_model *page;
    uint32_t tag;
    struct tlb_entry entry;
    uint64_t revoked_where; /* the code that made it stale, or 0 */
};

struct cpu_model {
    bool has_switched;
    uint32_t tag, space;
    uint32_t owners[TAG_MAX]; /* of each tag, the space that has run since its flush, plus 1 */
    ARRAY(struct carried_entry) carried;
};

struct frame_model {
    bool taken;
    uint64_t taken_where;
    contents_t contents; /* when last seen; still so unless `changing` */
    bool changing;       /* a store may have reached it since */
    bool touched;        /* changed since it was filled or written back */
    uint32_t transfers;
    uint64_t loaded_at, written_at; /* events: first mapped, and end of the last write-back */
    const struct virtual_page_model *last_page; /* mapped here since the frame was last reused */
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
    bool hit_full_swap;
    uint32_t faults_in_a_row;
    struct mapping_model *split; /* by this call, or NULL */
    struct transfer transfer;

    bool in_step;
    uint64_t step_began_at; /* the event's number */
    union step step;
    const struct virtual_page_model *referenced; /* by that step, or NULL */
    enum vm_result expected;
    uint32_t line;
    uint32_t changes_before;
    uint32_t frames_lost; /* times that another thread has evicted the page of that step */
};

/* The points within an event at which the rules are asked, and which members of a moment are set.
 */
enum moment_kind {
    MOMENT_TIME,         /* the clock has moved on to the next event */
    MOMENT_EVENT,        /* nothing else has been updated for it yet */
    MOMENT_FORGERY,      /* it has arguments that the provided kernel cannot give */
    MOMENT_STRAY_PTE,    /* page, or NULL if the entry is no page's */
    MOMENT_UNMAPPING,    /* page, frame */
    MOMENT_FRAME_USE,    /* frame, how; and page, if it is being mapped there */
    MOMENT_MOVING,       /* page, frame: its contents still live in another frame */
    MOMENT_ARRIVAL,      /* page, frame: the frame is about to become its home */
    MOMENT_RIGHTS,       /* page: its PTE has become writable */
    MOMENT_WRITABLE,     /* page, frame: by its PTE, or by a read() into it */
    MOMENT_UNSHARING,    /* page, frame, how: `content` has had to leave for that */
    MOMENT_FRAME_REUSE,  /* frame, how: it is about to be freed or overwritten */
    MOMENT_EVICTION,     /* frame, content */
    MOMENT_HOME_LOST,    /* frame, content, how */
    MOMENT_COPY_LOST,    /* slot, contents, how */
    MOMENT_TRANSFER,     /* frame: the thread's transfer is about to start */
    MOMENT_WRITE_BACK,   /* frame: and it is a write */
    MOMENT_HOOK_BEGINS,  /* only for a hook with pages; pins of a vm_unpin are gone */
    MOMENT_HOOK_RESULT,  /* it returns the event's arguments[1]: is that the right result? */
    MOMENT_HOOK_RETURNS, /* and has it done its work? A vm_pin's pins count only after this */
    MOMENT_STEP_ENDS,    /* page, if the step is a reference */
    MOMENT_LOAD,         /* page, word */
    MOMENT_SPLIT,        /* page: it is about to get the event's PTE, in place of a large entry */
    MOMENT_SWITCH,       /* the event's CPU is about to run its space, under its tag */
    MOMENT_END,
};

struct moment {
    enum moment_kind kind;
    uint32_t frame, slot, word;
    const struct virtual_page_model *page;
    const struct content *content;
    contents_t contents;
    const char *how; /* to follow "was" */
};

struct model {
    struct judge_settings settings;
    void (*ask_rules)(struct model *model, const struct moment *moment);
    struct outcome outcome; /* its facts, references and faults so far */
    const struct event *event;
    struct thread_model *thread; /* the event's */
    const struct witness *witness;
    uint64_t event_count;
    struct standstill {
        const struct thread_model *oldest; /* of the hooks that are at work, or NULL */
        uint64_t until;                    /* the tick up to which it is counted */
        uint64_t limit;                    /* of the hooks that were at work then */
        uint64_t ticks;   /* since a hook last returned, or with none under way since a step */
        uint64_t excused; /* of those, the test's own delays */
    } standstill;

    uint64_t roots[SPACE_MAX];
    struct mapping_model mappings[MAPPING_MAX];
    uint32_t page_count; /* of all mappings so far */
    ARRAY(struct content *) contents;
    struct frame_model frames[FRAME_MAX];
    struct slot_model slots[SLOT_MAX];
    uint32_t slots_taken;
    uint64_t swap_was_full_at, transfer_failed_at; /* events */
    uint32_t living_spaces, suspended_spaces;      /* a bit each */
    contents_t blocks[FILE_BLOCKS];
    struct thread_model threads[THREAD_MAX + 1];
    ARRAY(struct revocation) revocations;
    struct cpu_model cpus[CPU_MAX];

    uint32_t actors, finished_actors;
    uint64_t announced_faults;
    uint32_t last_victim_frame;
    uint8_t victim_pairs[16][16];
};

static inline bool is_decided(const struct model *model)
{
    return model->outcome.rule != RULE_NONE || model->outcome.complete;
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

struct page_name {
    char text[PAGE_NAME_SIZE];
};
struct page_name name_of(const struct virtual_page_model *page);

/* NULL unless all of them exist. */
struct virtual_page_model *find_pages(const struct model *model, uint64_t mapping, uint64_t first,
                                      uint64_t count);
struct virtual_page_model *find_by_address(const struct model *model, uint64_t mapping,
                                           uint64_t slot);

static inline bool is_needed(const struct content *content)
{
    return content->users > 0 || content->goes_to_file;
}

/* Whether its bytes are on a disk, or in any frame but `not_in`. */
bool has_copy(const struct model *model, const struct content *content, uint32_t not_in);
bool is_mapped_in(const struct frame_model *frame, const struct content *content);

/* Whether the thread's hook may return this error. */
bool error_is_justified(const struct model *model, uint64_t result);

/* Whether the steps cannot go on for a reason that is not the kernel's mistake. */
bool test_waits_for_itself(const struct model *model);

/* What a hook's limits grow with. */
static inline uint64_t pages_at_stake(const struct model *model, const struct thread_model *thread)
{
    return (uint64_t)thread->count + model->settings.frames;
}

static inline uint64_t address_of(const struct virtual_page_model *page)
{
    return page->mapping->base + (uint64_t)page->index * PAGE_SIZE;
}

/* Whether an EVENT_PTE is of a page directory, and the mapping that the entry serves, or NULL. */
bool is_directory(const struct model *model, uint64_t table);
struct mapping_model *find_by_directory(const struct model *model, uint64_t table, uint64_t index);

/* An entry lets a CPU load without setting A; a writable one lets it store without setting D. */
bool grants_more(struct tlb_entry entry, uint64_t pte);
struct tlb_entry real_entry(const struct model *model, uint32_t cpu,
                            const struct virtual_page_model *page);

/* What the CPU's TLB holds for the page, if that grants more than the revocation and `pte` do. */
struct tlb_entry stale_entry(const struct model *model, uint32_t cpu,
                             const struct revocation *revocation, uint64_t pte);

/* Whether every TLB must have heard of it by this moment. The model forgets it afterwards. */
bool is_due(const struct model *model, const struct revocation *revocation,
            const struct moment *at);
