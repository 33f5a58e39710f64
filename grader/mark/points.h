/* From the tests' statuses and the rubric to points. */
#pragma once

#include "suite/suite.h"

/* Sets the title, all points and the ranking. */
void points_give(struct results *results, const struct suite *suite);
