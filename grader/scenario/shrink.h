/* Makes a scenario smaller for as long as it still fails. */
#pragma once

#include "scenario/scenario.h"

enum trial { TRIAL_FAILS, TRIAL_PASSES, TRIAL_IS_LAST /* and is not made */ };

typedef enum trial trial_function(void *context, const struct scenario *candidate);

/* Afterwards it is the last candidate that has failed. */
void scenario_shrink(struct scenario *scenario, trial_function *try, void *context);
