/* The scripts of one test share a GDB, but not their variables and commands. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>

/*
 * A copy of the script, in which each name that it sets or defines gets a suffix if `taken` has it
 * from an earlier script. Its names are then added to `taken`.
 */
char *script_names_part(const char *script, size_t index, struct strings *taken);

/* Whether `name` is `plain`, with or without such a suffix. */
bool script_name_is(const char *name, const char *plain);
