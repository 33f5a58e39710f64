#pragma once

#include "intake/entry.h"

struct archive;

/* How a kind of archive or compression begins. */
struct signature {
    size_t offset, size;
    const char *bytes;
    int filter;                       /* libarchive's code for a compression */
    int (*support)(struct archive *); /* NULL unless it is one that libarchive can undo */
};

/* The signature that `start` bears, or NULL. */
const struct signature *signature_find(const struct buffer *start);

enum { WALK_START_BYTES = 512 };

/*
 * Whether a file is an archive, by its name or by `start`, its first WALK_START_BYTES or more.
 * A document that is a zip inside, such as a .docx, is none. `start` may be NULL.
 */
bool walk_is_archive(const char *path, const struct buffer *start);

/* The same for an entry. It uses up the entry's one read. */
bool entry_is_archive(const struct entry *entry);

/* Whether it is what `git bundle` writes. */
bool bytes_are_bundle(const struct buffer *start);
