/* One entry of a folder or an archive, and who visits it. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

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
    bool reads_hard_links;       /* in a folder, as files; never for sources */
    const char *only; /* NULL, or a hint: what is neither in this path nor above it is not needed */
};

/* Counts one more entry against the limit. */
bool walk_count_entry(const struct walk *walk, size_t *count, struct error *error);

/* Appends the bytes of an ENTRY_FILE, once. More than `limit` bytes are refused. */
bool entry_read(const struct entry *entry, size_t limit, struct buffer *contents,
                struct error *error);

/* Fails with the entry's cleaned path and then `reason`. */
bool entry_refuse(const char *path, const char *reason, struct error *error);

/* An entry's path as it may stand in a message. The caller frees it. */
char *entry_show(const char *path);
