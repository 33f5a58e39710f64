#include "mm/page_manager.h"

#include "arch/page_tables.h"
#include "kernel/config.h"
#include "kernel/debug.h"
#include "kernel/journal.h"
#include "kernel/lock.h"
#include "kernel/probe.h"
#include "kernel/race.h"
#include "kernel/schedule.h"
#include "kernel/string.h"
#include "mm/private.h"
#include "mm/superpages.h"

#define REQUIRE_FRAME(frame) \
    REQUIRE((frame) < boot_config.frames, "there is no frame %d", (int)(frame))

static struct spinlock lock;
bool frame_is_taken[FRAME_MAX];
static uint32_t taken_count;

/* Bochs's RAM starts out zeroed, which would hide a forgotten frame_zero. */
void page_manager_init(void)
{
    for (frame_t frame = 0; frame < boot_config.frames; frame++)
        *(uint64_t *)direct_map(frame_address(frame)) = 0xDEADDEADDEAD0000 + frame;
}

static void take(frame_t frame, uintptr_t caller)
{
    frame_is_taken[frame] = true;
    taken_count++;
    JOURNAL(ACQUIRE, frame_is_taken[frame]);
    probe(PROBE_FRAME_TAKE, frame, 0, 0, 0, caller);
}

frame_t frame_allocate(void)
{
    frame_t frame = FRAME_NONE;
    schedule_point(RACE_FRAME, CALLER);
    spinlock_acquire(&lock);
    if (taken_count < boot_config.frames) {
        for (frame = 0; frame_is_taken[frame];)
            frame++;
        take(frame, CALLER);
    }
    spinlock_release(&lock);
    return frame;
}

frame_t frame_allocate_large(void)
{
    frame_t first = 0;
    uint32_t free = 0;
    spinlock_acquire(&lock);
    while (free < SUPERPAGE_FRAMES && first + free < boot_config.frames) {
        bool is_taken = frame_is_taken[first + free];
        first += is_taken ? SUPERPAGE_FRAMES : 0;
        free = is_taken ? 0 : free + 1;
    }
    for (uint32_t i = 0; free == SUPERPAGE_FRAMES && i < free; i++)
        take(first + i, CALLER);
    spinlock_release(&lock);
    return free == SUPERPAGE_FRAMES ? first : FRAME_NONE;
}

void frame_free(frame_t frame)
{
    REQUIRE_FRAME(frame);
    race_point(RACE_FRAME, CALLER);
    JOURNAL(FRAME_FREE, frame_is_taken[frame]);
    JOURNAL(RELEASE, frame_is_taken[frame]);
    spinlock_acquire(&lock);
    probe(PROBE_FRAME_FREE, frame, 0, 0, 0, CALLER);
    taken_count -= frame_is_taken[frame];
    frame_is_taken[frame] = false;
    spinlock_release(&lock);
}

uint32_t frames_free(void)
{
    return boot_config.frames - __atomic_load_n(&taken_count, __ATOMIC_SEQ_CST);
}

void frame_zero(frame_t frame)
{
    REQUIRE_FRAME(frame);
    race_point(RACE_FRAME, CALLER);
    JOURNAL(FRAME_USE, frame_is_taken[frame]);
    probe(PROBE_FRAME_ZERO, frame, 0, 0, 0, CALLER);
    memset(direct_map(frame_address(frame)), 0, PAGE_SIZE);
}

void frame_copy(frame_t to, frame_t from)
{
    REQUIRE_FRAME(to);
    REQUIRE_FRAME(from);
    race_point(RACE_FRAME, CALLER);
    JOURNAL(FRAME_USE, frame_is_taken[to]);
    JOURNAL(FRAME_USE, frame_is_taken[from]);
    probe(PROBE_FRAME_COPY, to, from, 0, 0, CALLER);
    memcpy(direct_map(frame_address(to)), direct_map(frame_address(from)), PAGE_SIZE);
}
