/* The swap-slot allocator: the highest free slot. */
#include "mm/swap.h"

static bool used[SLOT_MAX];

slot_t slot_take(uint32_t slot_count)
{
    for (uint32_t i = 0; i < slot_count; i++) {
        slot_t slot = slot_count - 1 - i;
        if (!used[slot]) {
            used[slot] = true;
            return slot;
        }
    }
    return SLOT_NONE;
}

void slot_release(slot_t slot)
{
    used[slot] = false;
}
