/* Describes a batch, so that a rerun and a merge can tell whether results belong together. */
#pragma once

#include "course/download/handins.h"
#include "course/store/inventory.h"
#include "grade/request.h"
#include "run/assignment.h"

#define MANIFEST_FORMAT 1
#define SHARDS_MAX 10000

/* The `number`th of `count`, from 1. A whole class is 1/1. */
struct shard {
    uint64_t number, count;
};

/* It goes by the key alone, so a student who joins late moves nobody to another shard. */
bool shard_holds(struct shard shard, const char *key);

struct manifest {
    char *title;
    uint64_t seed;
    struct shard shard;
    struct batch_hashes {
        struct digest class, tests, points, reference, tools, download, terms, rubric;
    } hashes;
    struct digest basis;             /* of all that the verdicts rest on, besides the submission */
    bool names_tests;                /* format 1 may lack the next four */
    struct strings chosen, imported; /* the tests that were run, and that the import files count */
    bool whole;                      /* the chosen tests are all */
    struct strings warnings;         /* for each entry of the download that is ignored or odd */
    ARRAY(struct row) students;
    bool finished;
    bool has_terms;    /* there is a roster or a deadline */
    char *deadlines;   /* in words, or NULL */
    uint64_t strays;   /* as in struct handins */
    uint64_t regrades; /* see changes.h */
    inventory files;   /* once it is finished; earlier releases kept none */
};

#define OWNED_MANIFEST __attribute__((cleanup(manifest_free))) struct manifest

extern const struct field manifest_fields[];

/* With no students yet. */
struct manifest manifest_create(const struct assignment *assignment,
                                const struct grade_request *request, const struct handins *handins,
                                struct shard shard);

/* What two shards of one class must share but these do not, such as "seed"; or NULL. */
const char *manifest_difference(const struct manifest *one, const struct manifest *other);

/* False if the import files count other tests than this partial run does, and so must stay. */
bool manifest_owns_imports(const struct manifest *manifest);

void manifest_free(struct manifest *manifest);
