/*
 * Makes one GDB program of a test's scripts. GDB cannot say on which line of a command an error
 * occurred, so each line first notes its place.
 */
#pragma once

#include "base/buffer.h"
#include "suite/test_file.h"

#define PLACES_PER_SCRIPT 10000000 /* a place is a script's index times this, plus a line */
#define LOOP_TURNS_MAX 200000      /* in one call of a script */

struct script_program {
    const script_list *scripts;
    struct buffer text; /* empty if there is no script */
    uint32_t triggers;  /* a bit for each that a script wants */
};

/* A mistake in a script is the staff's, and blames the host. */
bool script_program_make(const script_list *scripts, struct script_program *program,
                         struct error *error);
