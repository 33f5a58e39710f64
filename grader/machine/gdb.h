/* The GDB process that runs the scripts, and its connection to the bridge. */
#pragma once

#include "machine/job.h"

#include <sys/types.h>

#ifdef __x86_64__
#define GDB_PROGRAM "gdb"
#else
#define GDB_PROGRAM "gdb-multiarch"
#endif

struct gdb {
    pid_t process;
    int listener, output, connection;
    bool is_interactive;
    char *folder; /* its own, unless it is interactive */
};

/*
 * Starts GDB on grade.gdb, and returns while it is still starting. It serves runs, also those of
 * forked workers, one after the other until one has an error.
 */
bool gdb_start(struct gdb *gdb, const struct provided *provided, struct error *error);

/* Starts it in `folder` on the caller's terminal, with a NULL-ended list of arguments and no time
 * limit. */
bool gdb_start_interactive(struct gdb *gdb, const char *folder, const char *const *arguments,
                           struct error *error);
bool gdb_accept(struct gdb *gdb, struct error *error);

/* Collects what the script printed, once GDB has left the bridge. */
void gdb_collect(struct gdb *gdb, struct buffer *printed);
void gdb_stop(struct gdb *gdb);
