/*
 * Whole files and folders. A failure to read blames the input, unless the host is short of
 * something. A failure to write or to copy blames the host.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"

/* Appends the file to `contents`. A file of more than `limit` bytes is refused. */
bool file_read(const char *path, size_t limit, struct buffer *contents, struct error *error);

/* Writes beside the target and renames, so that a reader sees the old file or the new, whole. */
bool file_write(const char *path, const void *bytes, size_t size, struct error *error);
bool file_write_in(const char *folder, const char *name, const void *bytes, size_t size,
                   struct error *error);
bool file_copy(const char *from, const char *to, struct error *error);
bool file_exists(const char *path);

/* Calls a function like file_copy for each file of a NULL-ended list, from one folder to another.
 */
bool files_transfer(bool (*copy)(const char *, const char *, struct error *), const char *from,
                    const char *to, const char *const *names, struct error *error);

/*
 * For what users keep. Like file_write, but it creates the folder if need be, and returns only when
 * the file and its name are on the disk, so that they survive a power cut.
 */
bool file_save(const char *path, const void *bytes, size_t size, struct error *error);

/* Puts the name of a new file or folder on the disk, by a sync of the folder that holds it. */
bool name_sync(const char *path, struct error *error);

/* Renames a file or a folder, with the care of file_save. */
bool file_move(const char *from, const char *to, struct error *error);

bool folder_exists(const char *path);
bool folder_create(const char *path, struct error *error); /* with its parents */
bool folder_save(const char *path, struct error *error);   /* the same, as file_save does it */
void folder_remove(const char *path);                      /* with all in it; follows no link */

/* Adds the names in a folder that match the glob, then sorts the list. Skips dot files. */
bool folder_list(const char *path, const char *glob, struct strings *names, struct error *error);

bool write_all(int descriptor, const void *bytes, size_t size);
