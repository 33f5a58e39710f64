/* GDB on the user's terminal, attached to one run, which is judged as in grading. */
#pragma once

#include "debug/debugger.h"

/* Returns when GDB has ended. An error in the script is BLAME_INPUT. */
bool session_run(const struct session *session, struct error *error);
