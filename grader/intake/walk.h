/* Visits the entries of a folder or an archive. Follows no link and writes nothing. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

/* A folder or an archive on disk; or, if `bytes` is set, an archive that `path` only names. */
struct container {
    const char *path;
    const struct buffer *bytes;
};

enum entry_kind {
    ENTRY_FILE,
    ENTRY_FOLDER,     /* an archive need not list its folders */
    ENTRY_LINK,       /* symbolic or hard */
    ENTRY_SPECIAL,    /* a device, a pipe or a socket */
    ENTRY_ESCAPING,   /* its path is absolute or holds ".." */
    ENTRY_UNREADABLE, /* for lack of permission, or nested too deeply */
};

/* Valid only during its visit. */
struct entry {
    const char *path; /* inside the container, split by single slashes; untrusted bytes */
    enum entry_kind kind;
    uint64_t size; /* as declared */
    bool in_archive;
    /*
     * For entry_read. Returns the number of bytes, 0 at the end, or -1 and sets `reason`.
     * For a link, one call gives its target as seen from the link's folder; 0 if that is unknown.
     */
    long (*read)(void *source, void *bytes, size_t size, const char **reason);
    void *source;
};

enum visit {
    VISIT_FAILED, /* the visitor has set the error */
    VISIT_NEXT,
    VISIT_SKIP_FOLDER, /* a hint: an archive's entries come regardless */
};

struct walk {
    enum visit (*visit)(void *context, const struct entry *entry, struct error *error);
    void *context;
    size_t entries_max;
    uint64_t archive_bytes_max;
    uint64_t unpacked_bytes_max; /* of an archive */
};

/*
 * A folder is visited in order of name, an archive in its own order. Failures are BLAME_INPUT and
 * leave it to the caller to name the container.
 */
bool walk_container(const struct container *container, const struct walk *walk,
                    struct error *error);

/* Counts one more entry against the limit. */
bool walk_count_entry(const struct walk *walk, size_t *count, struct error *error);

/* Appends the bytes of an ENTRY_FILE, once. More than `limit` bytes are refused. */
bool entry_read(const struct entry *entry, size_t limit, struct buffer *contents,
                struct error *error);

/* Fails with the entry's cleaned path and then `reason`. */
bool entry_refuse(const char *path, const char *reason, struct error *error);

/* An entry's path as it may stand in a message. The caller frees it. */
char *entry_show(const char *path);

enum { WALK_START_BYTES = 512 };

/*
 * Whether a file is an archive, by its name or by `start`, its first WALK_START_BYTES or more.
 * A document that is a zip inside, such as a .docx, is none. `start` may be NULL.
 */
bool walk_is_archive(const char *path, const struct buffer *start);

/* The same for an entry. It uses up the entry's one read. */
bool entry_is_archive(const struct entry *entry);
