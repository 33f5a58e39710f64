/* Turns the addresses behind a broken rule into source lines. */
#pragma once

#include "build/kernel.h"

/*
 * Adds "student/evict.c:42 in page_evict" for each line "frame: ADDRESS" that a script printed.
 * A submission's own debugging data are read only here, so they cannot mislead GDB. If they cannot
 * be read, only the backtrace is missing.
 */
void backtrace_read(const char *printed, const struct kernel *kernel, const char *folder,
                    struct strings *backtrace);

/* The same for one address just past a call, if that lies in student/; or NULL. */
char *backtrace_place(uint64_t where, const struct kernel *kernel, const char *folder);
