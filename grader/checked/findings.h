/* Gives suspicions their names and lines. */
#pragma once

#include "build/debug_info.h"
#include "checked/suspicion.h"
#include "result/outcome.h"

/* Fills the journal's part of the outcome. */
bool findings_make(const suspicion_list *suspicions, struct debug_info *info,
                   struct outcome *outcome, struct error *error);
