#include "sim/harness/frames.h"

#include "abi/random.h"
#include "sim/harness/stop.h"

#include <stdlib.h>
#include <string.h>

struct frame {
    uint32_t page;
    bool resident, pinned;
    bool busy;               /* on its way in or out */
    bool accessed, modified; /* the PTE's A and D */
    bool dirty;              /* stays set when a policy takes D */
    bool wants_cleaning;
};

static const struct policy *selected;
static struct host_settings settings;
static struct frame frames[FRAME_MAX];
static uint16_t *homes; /* for each page, its frame plus one, or zero */
static uint32_t resident_count;
static bool cleaning_is_due;
static uint64_t ticks, writebacks;

const struct policy *frames_find_policy(const char *name)
{
    const struct policy *found = NULL;
    for (const struct policy *const *entry = __start_policies; entry < __stop_policies; entry++)
        if ((*entry)->name != NULL && strcmp((*entry)->name, name) == 0)
            found = *entry;
    return found != NULL && found->choose != NULL ? found : NULL;
}

void frames_start(const struct policy *policy, const struct host_settings *chosen)
{
    selected = policy;
    settings = *chosen;
    homes = calloc(settings.pages, sizeof *homes);
    if (homes == NULL)
        abort();
}

static inline struct frame *any_frame(frame_t frame, const char *function)
{
    if (frame >= settings.frames)
        host_fail(STOP_INSIDE, "%s was asked about frame %d, but the frames are 0 to %u", function,
                  (int)frame, settings.frames - 1);
    return &frames[frame];
}

static inline struct frame *resident_frame(frame_t frame, const char *function)
{
    if (!any_frame(frame, function)->resident)
        host_fail(STOP_INSIDE,
                  "%s was asked about frame %u, which holds no page: ask frame_is_resident first",
                  function, frame);
    return &frames[frame];
}

static inline bool take(bool *bit)
{
    bool old = *bit;
    *bit = false;
    return old;
}

uint32_t frame_count(void)
{
    return settings.frames;
}

uint32_t policy_random(uint32_t bound)
{
    return random_below(&settings.seed, bound);
}

uint64_t policy_tau(void)
{
    return settings.tau;
}

uint64_t frame_time(frame_t frame)
{
    resident_frame(frame, __func__);
    return ticks;
}

/* The kernel gives out keys from 1, and `replay` maps the pages in order. */
uint32_t frame_key(frame_t frame)
{
    return resident_frame(frame, __func__)->page + 1;
}

bool frame_is_resident(frame_t frame)
{
    return any_frame(frame, __func__)->resident;
}

bool frame_is_evictable(frame_t frame)
{
    const struct frame *state = any_frame(frame, __func__);
    return state->resident && !state->pinned && !state->busy;
}

bool frame_is_accessed(frame_t frame)
{
    return resident_frame(frame, __func__)->accessed;
}

bool frame_take_accessed(frame_t frame)
{
    return take(&resident_frame(frame, __func__)->accessed);
}

bool frame_take_modified(frame_t frame)
{
    return take(&resident_frame(frame, __func__)->modified);
}

bool frame_is_dirty(frame_t frame)
{
    return resident_frame(frame, __func__)->dirty;
}

void frame_clean(frame_t frame)
{
    resident_frame(frame, __func__)->wants_cleaning = true;
    cleaning_is_due = true;
}

static void write_back(struct frame *state)
{
    state->modified = false;
    writebacks += take(&state->dirty);
}

static void clean_as_asked(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && take(&frames[frame].wants_cleaning))
            write_back(&frames[frame]);
}

static void leave(frame_t frame)
{
    struct frame *state = &frames[frame];
    *state = (struct frame){.page = state->page, .resident = true, .busy = true};
    if (selected->removed != NULL)
        CALL_STUDENT("removed", selected->removed(frame));
    state->resident = false;
    homes[state->page] = 0;
    resident_count--;
}

static void enter(frame_t frame, uint32_t page)
{
    frames[frame] = (struct frame){.page = page, .resident = true, .busy = true};
    homes[page] = (uint16_t)(frame + 1);
    resident_count++;
    if (selected->loaded != NULL)
        CALL_STUDENT("loaded", selected->loaded(frame));
    frames[frame].busy = false;
}

static void check_refusal(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame))
            host_fail(STOP_AFTER, "`choose` returned FRAME_NONE, although frame %u is evictable",
                      frame);
}

static frame_t choose_victim(void)
{
    frame_t frame;
    CALL_STUDENT("choose", frame = selected->choose());
    if (frame == FRAME_NONE)
        check_refusal();
    else if (frame >= settings.frames)
        host_fail(STOP_AFTER, "`choose` returned %u, but the frames are 0 to %u", frame,
                  settings.frames - 1);
    else if (frames[frame].pinned)
        host_fail(STOP_AFTER, "`choose` returned frame %u, which is pinned: ask frame_is_evictable",
                  frame);
    return frame;
}

/* The lowest free frame, or else the victim's. */
static bool obtain_frame(struct page_fault *fault)
{
    if (resident_count < settings.frames) {
        fault->victim = PAGE_NONE;
        for (fault->frame = 0; frames[fault->frame].resident;)
            fault->frame++;
        return true;
    }
    frame_t frame = choose_victim();
    if (frame == FRAME_NONE)
        return false;
    fault->frame = frame;
    fault->victim = frames[frame].page;
    write_back(&frames[frame]);
    leave(frame);
    if (take(&cleaning_is_due))
        clean_as_asked();
    return true;
}

enum access frames_access(uint32_t page, bool is_store, struct page_fault *fault)
{
    enum access access = ACCESS_HIT;
    if (homes[page] == 0) {
        if (!obtain_frame(fault))
            return ACCESS_NO_FRAME;
        enter(fault->frame, page);
        access = ACCESS_FAULT;
    }
    struct frame *state = &frames[homes[page] - 1];
    state->accessed = true;
    state->modified |= is_store;
    state->dirty |= is_store;
    return access;
}

void frames_tick(void)
{
    ticks++;
    if (selected->tick != NULL)
        CALL_STUDENT("tick", selected->tick());
}

void frames_pin(uint32_t page, bool is_pinned)
{
    if (homes[page] != 0)
        frames[homes[page] - 1].pinned = is_pinned;
}

void frames_unmap(uint32_t page)
{
    if (homes[page] != 0)
        leave(homes[page] - 1U);
}

uint64_t frames_writebacks(void)
{
    return writebacks;
}
