/* The swap-slot allocator: the highest free slot first. */
#include "mm/swap.h"

static uint64_t used[SLOT_MAX / 64];

slot_t slot_take(uint32_t slot_count)
{
    for (slot_t slot = slot_count; slot-- > 0;) {
        uint64_t bit = 1ull << slot % 64;
        if (used[slot / 64] == UINT64_MAX) {
            slot -= slot % 64;
        } else if (!(used[slot / 64] & bit)) {
            used[slot / 64] |= bit;
            return slot;
        }
    }
    return SLOT_NONE;
}

void slot_release(slot_t slot)
{
    used[slot / 64] &= ~(1ull << slot % 64);
}
