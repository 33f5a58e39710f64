/* Finds two locks that are taken in both orders. */
#pragma once

#include "checked/suspicion.h"

/* Each waited for a lock while it held others. */
typedef ARRAY(struct action) nesting_list;

/* Remembers the JOURNAL_LOCK. True if an earlier one could deadlock with it; see `found`. */
bool lock_order_add(nesting_list *nestings, const struct action *action, struct suspicion *found);

/* Its index among those, or HELD_MAX. */
uint32_t held_find(const struct held_locks *held, uint32_t lock);
