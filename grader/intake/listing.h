/* All that was sent and might matter, held until it is known which folder is the student's. */
#pragma once

#include "base/memory.h"
#include "intake/walk.h"

struct listed_file {
    char *path;
    struct buffer bytes;
    char *refusal;    /* if set, the message to fail with should this lie in the chosen folder */
    bool is_skipped;  /* a link that is not followed: `refusal` says so, and nothing fails */
    unsigned nesting; /* how many inner archives it lies in; each is a folder in `path` */
};

/* A zeroed listing is empty. */
struct listing {
    ARRAY(struct listed_file) files; /* sources, and entries with a refusal */
    struct strings archives;         /* the paths of those not opened */
    struct strings problems;         /* for each of those, why not */
    struct strings notes;            /* warnings that hold whichever folder is the student's */
    size_t bytes;
};

#define OWNED_LISTING __attribute__((cleanup(listing_free))) struct listing

/* Lists a container, the archives in it, and as copies what its links lead to inside it. */
bool listing_read(const struct container *container, struct listing *listing, struct error *error);

/* The same for entries that `walker` picks, such as one student's in a class download. */
typedef bool listing_walker(void *source, const struct walk *walk, struct error *error);
bool listing_read_from(listing_walker *walker, void *source, struct listing *listing,
                       struct error *error);

void listing_free(struct listing *listing);
