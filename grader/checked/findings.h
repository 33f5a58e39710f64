/* Gives suspicions their names and lines. */
#pragma once

#include "checked/compiled.h"
#include "checked/suspicion.h"

/* Fills the journal's part of the outcome. */
bool findings_make(const suspicion_list *suspicions, struct compiled *compiled,
                   struct outcome *outcome, struct error *error);
