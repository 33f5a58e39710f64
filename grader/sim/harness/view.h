/*
 * The part of mm/policy.h that a policy calls for every frame. The host's copy of that header ends
 * with this one, so that these calls are inlined. frames.c has the functions themselves.
 */
#pragma once

#include "mm/policy.h"

#ifndef HOST_VIEW
#define HOST_VIEW extern inline __attribute__((gnu_inline))
#endif

struct host_frame {
    uint32_t page;
    bool resident, pinned;
    bool busy;               /* on its way in or out */
    bool accessed, modified; /* the PTE's A and D */
    bool dirty;              /* stays set when a policy takes D */
    bool wants_cleaning;
};

extern struct host_frame host_frames[];
extern uint32_t host_frame_count;
_Noreturn void host_refuse_frame(frame_t frame, const char *function);

#define HOST_FRAME(frame, must_be_resident)                                             \
    ((frame) < host_frame_count && (!(must_be_resident) || host_frames[frame].resident) \
         ? &host_frames[frame]                                                          \
         : (host_refuse_frame(frame, __func__), host_frames))

HOST_VIEW uint32_t frame_count(void)
{
    return host_frame_count;
}

HOST_VIEW bool frame_is_resident(frame_t frame)
{
    return HOST_FRAME(frame, false)->resident;
}

HOST_VIEW bool frame_is_evictable(frame_t frame)
{
    const struct host_frame *host_state = HOST_FRAME(frame, false);
    return host_state->resident && !host_state->pinned && !host_state->busy;
}

HOST_VIEW bool frame_is_accessed(frame_t frame)
{
    return HOST_FRAME(frame, true)->accessed;
}

HOST_VIEW bool frame_take_accessed(frame_t frame)
{
    if (!HOST_FRAME(frame, true)->accessed)
        return false;
    host_frames[frame].accessed = false;
    return true;
}

HOST_VIEW bool frame_is_dirty(frame_t frame)
{
    return HOST_FRAME(frame, true)->dirty;
}
