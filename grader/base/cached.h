/*
 * The files of the cache. Each has its checksum beside it, and counts only while the two agree.
 * So none needs to reach the disk, and one that a crash has damaged is simply made again.
 */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/field.h"

bool cached_is_sound(const char *path);

/* These fail, and blame the host, for a file that is missing or damaged. */
bool cached_read(const char *path, struct buffer *contents, struct error *error);
bool cached_fetch(const char *path, const char *to, struct error *error);

/* These create the file's folder if need be. */
bool cached_write(const char *path, const struct buffer *contents, struct error *error);
bool cached_keep(const char *from, const char *path, struct error *error);

/* The same for a NULL-ended list of files in a folder. */
bool cached_are_sound(const char *folder, const char *const *names);
bool cached_fetch_all(const char *folder, const char *to, const char *const *names,
                      struct error *error);
bool cached_keep_all(const char *from, const char *folder, const char *const *names,
                     struct error *error);

/* A struct by its table of fields. What is loaded must be freed either way. */
bool cached_load(const struct field *fields, const char *path, void *record);
bool cached_save(const struct field *fields, const void *record, const char *path,
                 struct error *error);
