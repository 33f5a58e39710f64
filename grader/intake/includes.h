#pragma once

#include "intake/submission.h"

/*
 * Respells each #include "..." that names a submitted file in other letter case or with
 * backslashes, as Windows and macOS allow. No line or column moves.
 */
void includes_respell(struct submission *submission);
