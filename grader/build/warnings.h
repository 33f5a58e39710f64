/* The compiler's warnings about student/. */
#pragma once

#include "build/objects.h"
#include "result/outcome.h"

/* Adds one for each, of the objects that compiled. */
void warnings_read(const object_list *objects, finding_list *findings);

/* Such as "student/fifo.c:7", from what a compiler or a linker has printed; or "". */
char *first_error_place(const char *printed);
