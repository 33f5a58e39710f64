/* The policy "working-set". */
#include "scan.h"

static uint64_t last_use[FRAME_MAX];

static void loaded(frame_t frame)
{
    last_use[frame] = frame_time(frame);
}

static void tick(void)
{
    note_uses(last_use);
}

static frame_t choose(void)
{
    frame_t victim = FRAME_NONE;
    uint64_t longest = 0;
    FOR_EACH_FRAME (frame) {
        if (!frame_is_evictable(frame))
            continue;
        uint64_t idle = frame_is_accessed(frame) ? 0 : idle_since(frame, last_use[frame]);
        if (idle >= policy_tau())
            return frame;
        if (victim == FRAME_NONE || idle > longest) {
            victim = frame;
            longest = idle;
        }
    }
    return victim;
}

POLICY(.name = "working-set", .loaded = loaded, .tick = tick, .choose = choose);
