/* The stubs that students get for the parts of a rubric. */
#pragma once

#include "build/provided.h"
#include "suite/rubric.h"

struct submission stubs_narrow(const struct provided *provided, const struct rubric *rubric);
