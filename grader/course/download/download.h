/* The folder or archive that holds a class's submissions, as a tree of names. */
#pragma once

#include "course/download/spool.h"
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
    struct node *last_asked;       /* of the children; most entries lie where the last one did */
    enum entry_kind kind;
    bool is_archive;      /* by name or content; it may be one that cannot be opened */
    bool has_git;         /* a folder or file .git lies in it */
    bool is_bundle;       /* of git, by name or content */
    bool is_bare;         /* it is git's own folder, as a bare or mirror clone is */
    size_t repositories;  /* of any of those three forms, here and below, but not in each other */
    bool has_spreadsheet; /* right in it */
    size_t work;          /* the sources here and below; a closed archive counts as WORK_WHOLE */
    const char *expected; /* the end of `name`, if that is the name of a stub */
    char *text;           /* the start of a .txt file, or NULL */
    uint64_t sum;         /* of the bytes here and below, in whatever order they came */
    uint64_t content;     /* the same, whatever the files and folders are called */
};

struct download {
    struct node *root;
    struct strings escaping; /* paths that lead out of the archive and lie in no folder of it */
    struct spool spool;
};

/* `stubs` are the names of the files that a submission is expected to have. */
bool download_read(const char *path, const struct strings *stubs, struct download *download,
                   struct error *error);
void download_free(struct download *download);

/*
 * Hands over the spool, after adding the members of inner archives that hold one of the `places`,
 * the folders in which submissions lie.
 */
struct spool download_take_spool(const char *path, struct download *download,
                                 const struct strings *places);

/*
 * Visits what lies at `walk->only`, or the inner archive that this leads into, and maybe more. It
 * has the limits of a class: the ones in `walk` do not count.
 */
bool download_walk(const char *path, const struct spool *spool, const struct walk *walk,
                   struct error *error);

/* Visits the members of the archive `bytes` as if `path` were a folder that holds them. */
bool download_walk_inner(const char *path, const struct buffer *bytes, const struct walk *walk,
                         struct error *error);

/* The path of the .git, bare repository or bundle that lies least deep here or below, or NULL. The
 * caller frees it. */
char *node_find_repository(const struct node *node);

/* The name without an archive's or bundle's suffix. The caller frees it. */
char *node_stem(const struct node *node);
