/* The compiler's warnings about student/. */
#pragma once

#include "build/objects.h"
#include "result/outcome.h"

/* Adds one for each, of the objects that compiled. */
void warnings_read(const object_list *objects, finding_list *findings);
