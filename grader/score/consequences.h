/* Which failures follow from another. */
#pragma once

#include "suite/suite.h"

/*
 * Gives each failed test that follows from another the `cause` at the root of that chain. A race
 * that could not be forced because a needed test fails is such a failure too.
 */
void consequences_trace(struct results *results, const struct suite *suite);
