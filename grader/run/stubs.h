/* The stubs that students get when parts are dropped. */
#pragma once

#include "intake/submission.h"
#include "suite/rubric.h"

struct submission stubs_narrow(const struct submission *stubs, const struct rubric *rubric);
