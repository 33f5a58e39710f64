/* The swap bitmap. Any free slot is a right answer. */
#include "abi/random.h"
#include "mm/swap.h"
#include "sim/harness/check.h"
#include "sim/harness/stop.h"

enum { CHURN_STEPS = 3000 };

static bool is_given[SLOT_MAX];
static uint32_t given_count;

static void take(uint32_t slot_count)
{
    slot_t slot;
    CALL_STUDENT("slot_take", slot = slot_take(slot_count));
    if (slot == SLOT_NONE && given_count == slot_count)
        return;
    if (slot == SLOT_NONE)
        host_fail(STOP_AFTER, "slot_take(%u) returned SLOT_NONE with only %u slots in use",
                  slot_count, given_count);
    if (slot >= slot_count)
        host_fail(STOP_AFTER, "slot_take(%u) returned %u, which is past the end of the disk",
                  slot_count, slot);
    if (is_given[slot])
        host_fail(STOP_AFTER, "slot_take(%u) returned %u, which is in use", slot_count, slot);
    is_given[slot] = true;
    given_count++;
}

static void release(slot_t slot)
{
    CALL_STUDENT("slot_release", slot_release(slot));
    is_given[slot] = false;
    given_count--;
}

static void fill(const struct exercise *exercise, const char *subject)
{
    (void)subject;
    check_narrate("with %u slots, take until none is left", exercise->size);
    for (uint32_t i = 0; i < exercise->size + 2; i++)
        take(exercise->size);
}

static void release_each(const struct exercise *exercise, const char *subject)
{
    fill(exercise, subject);
    for (slot_t slot = 0; slot < exercise->size; slot++) {
        check_narrate("release slot %u, then take twice", slot);
        release(slot);
        take(exercise->size);
        take(exercise->size);
    }
}

static void churn(const struct exercise *exercise, const char *subject)
{
    uint64_t random = exercise->size;
    fill(exercise, subject);
    check_narrate("then take and release %d times at random", CHURN_STEPS);
    for (unsigned step = 0; step < CHURN_STEPS; step++) {
        slot_t slot = random_below(&random, exercise->size);
        if (is_given[slot])
            release(slot);
        else
            take(exercise->size);
    }
    fill(exercise, subject);
}

const struct exercise swap_exercises[] = {
    {NULL, "Each slot is given out once, and then the answer is SLOT_NONE.", 5, .run = fill},
    {NULL, "With no slots, the answer is SLOT_NONE at once.", 0, .run = fill},
    {NULL, "The last slot may be the last bit of a word.", 64, .run = fill},
    {NULL, "The last slot may be the first bit of a word.", 65, .run = fill},
    {NULL, "There can be as many as SLOT_MAX slots.", SLOT_MAX, .run = fill},
    {NULL, "Releasing frees that slot and no other.", 130, .run = release_each},
    {NULL, "No slot is lost or given out twice.", 200, .run = churn},
    {0},
};
