/* Visits the entries of a folder or an archive. Follows no link and writes nothing. */
#pragma once

#include "intake/entry.h"

/* A folder or an archive on disk; or, if `bytes` is set, an archive that `path` only names. */
struct container {
    const char *path;
    const struct buffer *bytes;
};

/*
 * A folder is visited in order of name, an archive in its own order. Failures are BLAME_INPUT and
 * leave it to the caller to name the container.
 */
bool walk_container(const struct container *container, const struct walk *walk,
                    struct error *error);
