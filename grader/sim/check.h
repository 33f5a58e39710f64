/* Builds and runs the student's unit tests: the program that harness/check.c makes. */
#pragma once

#include "build/provided.h"

/* `policies` are those that must be there. `report` gets any warnings, then the results. */
bool check_run(const struct provided *provided, const struct submission *submission,
               const struct strings *policies, struct buffer *report, bool *passed,
               struct error *error);
