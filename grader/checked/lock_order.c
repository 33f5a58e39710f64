#include "checked/lock_order.h"

#include <string.h>

#define NESTINGS_MAX 2048 /* a lock for each page can make any number */

uint32_t held_find(const struct held_locks *held, uint32_t lock)
{
    for (uint32_t i = 0; i < held->count; i++)
        if (held->locks[i] == lock)
            return i;
    return HELD_MAX;
}

/* A third lock that both hold lets only one of them in. */
static bool can_deadlock(const struct action *one, const struct action *other)
{
    for (uint32_t i = 0; i < one->held.count; i++)
        if (held_find(&other->held, one->held.locks[i]) < HELD_MAX)
            return false;
    return held_find(&one->held, other->record.address) < HELD_MAX &&
           held_find(&other->held, one->record.address) < HELD_MAX;
}

static bool are_alike(const struct action *one, const struct action *other)
{
    return one->record.address == other->record.address && one->held.count == other->held.count &&
           memcmp(one->held.locks, other->held.locks, one->held.count * sizeof(uint32_t)) == 0;
}

bool lock_order_add(nesting_list *nestings, const struct action *action, struct suspicion *found)
{
    bool is_found = false;
    if (action->held.count == 0 || nestings->count == NESTINGS_MAX)
        return false;
    ARRAY_FOR_EACH (earlier, nestings) {
        if (are_alike(earlier, action))
            return false;
        if (!is_found && can_deadlock(earlier, action)) {
            *found = (struct suspicion){SUSPICION_LOCK_ORDER, action->record.address, *action,
                                        .other = *earlier};
            is_found = true;
        }
    }
    ARRAY_PUSH(nestings, *action);
    return is_found;
}
