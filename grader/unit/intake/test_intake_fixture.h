/* Writes the same files as a folder or as any kind of archive, for the tests of intake. */
#pragma once

#include "base/buffer.h"

enum fixture_form {
    FIXTURE_FOLDER,
    FIXTURE_ZIP,
    FIXTURE_TAR,
    FIXTURE_TAR_GZ,
    FIXTURE_FORMS,
};

enum fixture_kind {
    FIXTURE_FILE,
    FIXTURE_SYMBOLIC_LINK,
    FIXTURE_HARD_LINK,
    FIXTURE_PIPE,
};

struct fixture_file {
    const char *path;
    const char *bytes; /* of a link, its target; NULL stands for `size` zeros */
    size_t size;       /* 0: the length of the string */
    enum fixture_kind kind;
};

#define TEXT(name, text)                \
    {                                   \
        .path = (name), .bytes = (text) \
    }
#define FILES(...) ((const struct fixture_file[]){__VA_ARGS__, {0}})

#define LINK(name, target)                                               \
    {                                                                    \
        .path = (name), .bytes = (target), .kind = FIXTURE_SYMBOLIC_LINK \
    }

/* A file that holds `files` as a tar.gz. Its bytes live in `bytes`. */
struct fixture_file fixture_packed(const char *name, const struct fixture_file *files,
                                   struct buffer *bytes);

/* What intake makes of `path`: files, [warnings] and {doubt}, or else the refusal. */
char *fixture_outcome(const char *path, const struct fixture_file *stubs);

/* `files` ends with a NULL path. Returns a new path, which the caller frees. */
char *fixture_write(enum fixture_form form, const struct fixture_file *files);
