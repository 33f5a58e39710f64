#define HOST_VIEW
#include "sim/harness/frames.h"

#include "abi/random.h"
#include "sim/harness/stop.h"
#include "sim/harness/view.h"

#include <stdlib.h>
#include <string.h>

static const struct policy *selected;
static struct host_settings settings;
struct host_frame host_frames[FRAME_MAX];
uint32_t host_frame_count;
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
    host_frame_count = settings.frames;
    homes = calloc(settings.pages, sizeof *homes);
    if (homes == NULL)
        abort();
}

void host_refuse_frame(frame_t frame, const char *function)
{
    if (frame >= settings.frames)
        host_fail(STOP_INSIDE, "%s was asked about frame %d, but the frames are 0 to %u", function,
                  (int)frame, settings.frames - 1);
    host_fail(STOP_INSIDE,
              "%s was asked about frame %u, which holds no page: ask frame_is_resident first",
              function, frame);
}

static inline bool take(bool *bit)
{
    bool old = *bit;
    *bit = false;
    return old;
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
    (void)HOST_FRAME(frame, true);
    return ticks;
}

/* The kernel gives out keys from 1, and `replay` maps the pages in order. */
uint32_t frame_key(frame_t frame)
{
    return HOST_FRAME(frame, true)->page + 1;
}

bool frame_take_modified(frame_t frame)
{
    return take(&HOST_FRAME(frame, true)->modified);
}

void frame_clean(frame_t frame)
{
    HOST_FRAME(frame, true)->wants_cleaning = true;
    cleaning_is_due = true;
}

static void write_back(struct host_frame *state)
{
    state->modified = false;
    writebacks += take(&state->dirty);
}

static void clean_as_asked(void)
{
    FOR_EACH_FRAME (frame)
        if (frame_is_evictable(frame) && take(&host_frames[frame].wants_cleaning))
            write_back(&host_frames[frame]);
}

static void leave(frame_t frame)
{
    struct host_frame *state = &host_frames[frame];
    *state = (struct host_frame){.page = state->page, .resident = true, .busy = true};
    if (selected->removed != NULL)
        CALL_STUDENT("removed", selected->removed(frame));
    state->resident = false;
    homes[state->page] = 0;
    resident_count--;
}

static void enter(frame_t frame, uint32_t page)
{
    host_frames[frame] = (struct host_frame){.page = page, .resident = true, .busy = true};
    homes[page] = (uint16_t)(frame + 1);
    resident_count++;
    if (selected->loaded != NULL)
        CALL_STUDENT("loaded", selected->loaded(frame));
    host_frames[frame].busy = false;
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
    else if (host_frames[frame].pinned)
        host_fail(STOP_AFTER, "`choose` returned frame %u, which is pinned: ask frame_is_evictable",
                  frame);
    return frame;
}

/* The lowest free frame, or else the victim's. */
static bool obtain_frame(struct page_fault *fault)
{
    if (resident_count < settings.frames) {
        fault->victim = PAGE_NONE;
        for (fault->frame = 0; host_frames[fault->frame].resident;)
            fault->frame++;
        return true;
    }
    frame_t frame = choose_victim();
    if (frame == FRAME_NONE)
        return false;
    fault->frame = frame;
    fault->victim = host_frames[frame].page;
    write_back(&host_frames[frame]);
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
    fault->frame = homes[page] - 1U;
    struct host_frame *state = &host_frames[fault->frame];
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
        host_frames[homes[page] - 1].pinned = is_pinned;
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
