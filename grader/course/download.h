/* The folder or archive that holds a class's submissions, as a tree of names. */
#pragma once

#include "base/memory.h"
#include "intake/walk.h"

#define DOWNLOAD_ENTRIES_MAX 2000000
#define DOWNLOAD_BYTES_MAX ((uint64_t)64 << 30)
#define WORK_WHOLE 20 /* about as many sources as a whole submission has */

/* A file, a folder, or an archive, whose members are its children. */
struct node {
    char *path; /* within the download; it may lead through an archive */
    const char *name;
    struct node *parent;
    ARRAY(struct node *) children; /* sorted by name; none are listed below a student/ */
    enum entry_kind kind;
    bool is_archive;      /* by name or content; it may be one that cannot be opened */
    bool has_git;         /* a folder .git lies in it */
    size_t work;          /* the sources here and below; a closed archive counts as WORK_WHOLE */
    const char *expected; /* the end of `name`, if that is the name of a stub */
    char *text;           /* the start of a .txt file, or NULL */
    uint64_t sum;         /* of the bytes here and below, in whatever order they came */
    uint64_t content;     /* the same, whatever the files and folders are called */
};

struct download {
    struct node *root;
    struct strings escaping; /* paths that lead out of the archive and lie in no folder of it */
};

/* `stubs` are the names of the files that a submission is expected to have. */
bool download_read(const char *path, const struct strings *stubs, struct download *download,
                   struct error *error);
void download_free(struct download *download);

/* Walks with the limits of a class: the ones in `walk` do not count. */
bool download_walk(const char *path, const struct walk *walk, struct error *error);

/* Visits the members of the archive `bytes` as if `path` were a folder that holds them. */
bool download_walk_inner(const char *path, const struct buffer *bytes, const struct walk *walk,
                         struct error *error);

/* The path of the git folder that lies least deep here or below, or NULL. The caller frees it. */
char *node_find_repository(const struct node *node);

/* The name without an archive's suffix. The caller frees it. */
char *node_stem(const struct node *node);
