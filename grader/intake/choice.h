#pragma once

#include "intake/draft.h"

/*
 * Finds the folder of a listing that holds the student's work, by content, and reads it. The draft
 * says what else could have been the work.
 */
bool choice_read(const struct listing *listing, const struct draft *stubs, struct draft *draft,
                 struct error *error);
