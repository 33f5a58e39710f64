/* Which failures follow from another. */
#pragma once

#include "mark/mark.h"

/*
 * Sets `follows` of each failed test that follows from another. A race that could not be forced
 * because a needed test fails is such a failure too. All verdicts but those races' must be written.
 */
void consequences_trace(const struct suite *suite, mark_list *marks);
