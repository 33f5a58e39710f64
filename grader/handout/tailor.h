/* Takes what the rubric drops out of a copy of the handout. */
#pragma once

#include "run/assignment.h"

/* `folder` holds ASSIGNMENT.md, docs/, skeleton/ and tests/, and is changed in place. */
bool tailor_handout(const char *folder, const struct assignment *assignment, struct error *error);
