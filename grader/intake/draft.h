/* The files of one folder, on their way to becoming a submission. */
#pragma once

#include "intake/listing.h"
#include "intake/outline.h"

struct source {
    char *name;  /* relative to the folder */
    char *plain; /* see name_plain */
    struct buffer text;
    struct outline outline;
    char *problem;    /* why it cannot be built; it matters only if the file is kept */
    bool is_expected; /* it has a stub's name */
    bool is_stub;     /* it says what a stub says */
    bool is_missing;  /* it is a stub that stands in */
    bool is_dropped;
    bool was_mended; /* see text_mend_comments */
};

/* A zeroed draft is empty. The skeleton's stubs are one too. */
struct draft {
    ARRAY(struct source) sources;
    struct strings warnings;
    struct strings doubts;
};

#define OWNED_SOURCE __attribute__((cleanup(source_free))) struct source
#define OWNED_DRAFT __attribute__((cleanup(draft_free))) struct draft

struct source source_read(const char *name, const struct listed_file *file,
                          const struct draft *stubs);
void source_free(struct source *source);
bool sources_agree(const struct source *one, const struct source *other);

bool draft_read_stubs(const char *folder, struct draft *stubs, struct error *error);

/*
 * Finds the student's folder by names alone: the one named student/, or else the one with loose
 * files named like the stubs; of several, the first. `folder` gets its path, which ends in a slash
 * or is empty; the caller frees it.
 */
bool draft_find_folder(const struct listing *listing, const struct draft *stubs, char **folder,
                       struct error *error);

/* Where in a listing a draft's files lie. */
struct place {
    const char *folder;
    unsigned nesting;
    struct strings excluded; /* folders within it */
};

/* Reads the files there, adds the stubs of those that are missing, and sifts them. */
bool draft_read(const struct listing *listing, const struct place *place, const struct draft *stubs,
                struct draft *draft, struct error *error);

/* Drops what would not build beside the work, and gives misnamed files their names. */
void draft_sift(struct draft *draft);

/* The source of that name, unless it was dropped; or NULL. */
struct source *draft_find(const struct draft *draft, const char *name);

/* Whether a source that was not dropped includes a file with the same last part. */
bool draft_includes(const struct draft *draft, const char *name);

void draft_free(struct draft *draft);
