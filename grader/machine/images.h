/* The files that Bochs and GDB find in a run's folder. */
#pragma once

#include "machine/job.h"

/* Also opens the two disk images for reading. */
bool images_write(const struct machine_job *job, const char *folder, int disks[FILE_DISK + 1],
                  struct error *error);

/* For a fork server: the same files, with nothing of any run in them. */
bool images_write_blank(const struct provided *provided, const char *folder, struct error *error);

#define GDB_FILE_LIMIT ((size_t)32 << 20)

/* For GDB: what every run needs, what this run needs, and the submission's symbols. */
bool scripts_copy(const struct provided *provided, const char *folder, struct error *error);
bool settings_write(const struct machine_job *job, const char *folder, struct error *error);
bool symbols_write(const struct machine_job *job, const char *folder, struct error *error);

bool script_write(const char *folder, const char *name, const struct buffer *contents,
                  struct error *error);
