/* What a student may see. */
#pragma once

#include "result/results.h"

/* Removes all of a hidden test's workload, seed and console. */
void results_for_student(struct results *results);

/* Cuts the message where it begins to quote a hidden test, the reference or the seed. */
void error_for_student(struct error *error);
