/* Tells whether a tool failed because of the host or because of what it was given. */
#pragma once

#include "sandbox/sandbox.h"

/* True if the tool did more than refuse its input. A second try may then go better. */
bool trouble_is_suspected(const struct sandbox_outcome *outcome, const char *printed);

/* For a job that failed. False, with the cause, if the host did not give it what it is due. */
bool trouble_rule_out(const struct sandbox_job *job, const struct sandbox_outcome *outcome,
                      const char *printed, struct error *error);
