/* The stubs that students get for the parts of a rubric. */
#pragma once

#include "build/provided.h"
#include "suite/suite.h"

struct submission stubs_narrow(const struct provided *provided, const struct suite *suite);
