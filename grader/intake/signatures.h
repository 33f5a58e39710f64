#pragma once

#include "base/buffer.h"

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
