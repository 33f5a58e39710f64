/* Starts the runs that one submission's tests need, side by side, and has each test decided. */
#pragma once

#include "run/grading.h"

/* Returns while they are still starting. Each is kept from run to run. */
bool scheduler_add_gdbs(struct grading *grading, size_t count, struct error *error);
bool scheduler_run(struct grading *grading, struct error *error);
void grading_free(struct grading *grading);
