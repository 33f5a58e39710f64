/* A mistake costs once: not in every test that meets it, and not nowhere. */
#pragma once

#include "mark/mark.h"

/*
 * An excuse holds because another test has failed for it. Returns the first of this passing test's
 * for which none has, or NULL. The verdicts of all that have failed so far must be written.
 */
const struct excuse *charge_find(const mark_list *marks, const struct mark *mark);
