/* From the tests' statuses and the rubric to points. */
#pragma once

#include "suite/suite.h"

/* Sets the title, all points and the ranking, in place of any earlier ones. It boots nothing. */
void points_give(struct results *results, const struct suite *suite);
