/* What an actor can be told to do. docs/test-files.md lists the verbs. */
#pragma once

#include "suite/planner.h"

extern const char *const disk_command_names[];

/* Adds the steps for a verb and its arguments, such as "store A0..A3". */
bool planner_act(struct planner *planner, char *text);
