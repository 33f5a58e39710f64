/*
 * The members of a class's archive, kept in one nameless scratch file. An archive can only be read
 * from its start, and doing that for each student would take quadratic time.
 */
#pragma once

#include "base/memory.h"
#include "intake/entry.h"

struct spooled {
    size_t path; /* an offset in the spool's `paths` */
    enum entry_kind kind;
    bool is_kept;
    uint64_t size;         /* as declared */
    uint64_t start, count; /* of its bytes in the spool's file */
};

struct spool {
    int file;              /* a descriptor, plus one; 0 if there is none */
    uint64_t size, room;   /* the bytes that it holds, and that it may hold */
    struct buffer waiting; /* its last bytes, which are not written yet */
    struct buffer paths;   /* each ends with a NUL */
    ARRAY(struct spooled) members;
};

/* None of these fails: what the disk has no room for is not kept. `bytes` is NULL for that too. */
void spool_add(struct spool *spool, const struct entry *entry, const struct buffer *bytes);
void spool_finish(struct spool *spool); /* between adding and walking */

enum spool_answer {
    SPOOL_FAILED,   /* the visitor has set the error */
    SPOOL_VISITED,  /* the members at the path and below it, or else the file that it leads into */
    SPOOL_NOT_KEPT, /* there are such members, but they must be read from the archive */
    SPOOL_NOTHING,
};

enum spool_answer spool_walk(const struct spool *spool, const char *path, const struct walk *walk,
                             struct error *error);
void spool_free(struct spool *spool);
