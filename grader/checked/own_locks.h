/* Finds locks that the journal cannot follow, in the compiled code of a checked build. */
#pragma once

#include "build/debug_info.h"

/* Whether it has an atomic instruction that does not call the journal, as from inline assembly. */
bool kernel_has_own_locks(struct debug_info *info);
