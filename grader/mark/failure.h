/* What went wrong with the submission's own kernel in one test, in words and with its evidence. */
#pragma once

#include "mark/ruling.h"

/*
 * The fields of a verdict that the ruling's reason and runs give, as if no mixed run and no other
 * test had a say. The caller frees them.
 */
struct test_verdict failure_describe(const struct marker *marker, const struct test *test,
                                     const struct ruling *ruling);
