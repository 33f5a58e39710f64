/* Gives suspicions their names and lines. */
#pragma once

#include "checked/suspicion.h"
#include "machine/job.h"

/* Fills the journal's part of the outcome. */
bool findings_make(const suspicion_list *suspicions, const struct machine_job *job,
                   struct outcome *outcome, struct error *error);
