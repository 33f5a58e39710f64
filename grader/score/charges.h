/* A mistake costs once: not in every test that meets it, and not nowhere. */
#pragma once

#include "suite/suite.h"

/*
 * An excuse holds because another test has failed for it. For each that none has, the first test
 * that it excused fails instead, a public one before a hidden one.
 */
void charges_make(struct results *results, const struct suite *suite);

/* Leaves a stored verdict as it was before charges_make. */
void charges_undo(struct test_verdict *verdict, const struct test *test);
