/* The policy "wsclock". */
#include "choosing.h"

static uint64_t last_use[FRAME_MAX];
static frame_t hand;

static void loaded(frame_t frame)
{
    last_use[frame] = frame_time(frame);
}

static void tick(void)
{
    harvest(loaded);
}

static frame_t stop_at(frame_t victim)
{
    if (victim != FRAME_NONE)
        hand = (victim + 1) % frame_count();
    return victim;
}

static frame_t choose(void)
{
    frame_t first = FRAME_NONE, cleaned = FRAME_NONE;
    for (uint32_t step = 0; step < frame_count(); step++) {
        frame_t frame = (hand + step) % frame_count();
        if (!frame_is_evictable(frame))
            continue;
        if (first == FRAME_NONE)
            first = frame;
        if (frame_take_accessed(frame)) {
            loaded(frame);
        } else if (idle_time(frame, last_use[frame]) >= policy_tau()) {
            if (!frame_is_dirty(frame))
                return stop_at(frame);
            frame_clean(frame);
            if (cleaned == FRAME_NONE)
                cleaned = frame;
        }
    }
    return stop_at(cleaned != FRAME_NONE ? cleaned : first);
}

POLICY(.name = "wsclock", .loaded = loaded, .tick = tick, .choose = choose);
