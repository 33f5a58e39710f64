/* A submission, divided into its pager, its bitmap and its policies by what its objects need. */
#pragma once

#include "build/objects.h"
#include "evidence/vocabulary.h"

#define BITMAP_FILE "swap_bitmap.c"

struct piece {
    enum piece_kind kind;
    const struct source_file *source; /* the main file of a bitmap or policy, or NULL */
    char *file;                       /* its name from student/ on, or NULL */
    bool *members; /* for each object, and one that may follow; pieces can share */
    char *failure; /* NULL, or why it does not compile or link */
};

struct solution {
    const struct provided *provided;
    object_list objects;
    char *failure;              /* after kernel_salvage: why the objects do not link as a whole */
    ARRAY(struct piece) pieces; /* the pager, the bitmap, and then each policy */
};

#define OWNED_SOLUTION __attribute__((cleanup(solution_free))) struct solution

/* Files that do not compile only give their pieces a failure. It points into the submission. */
bool solution_open(const struct provided *provided, const struct submission *submission,
                   struct solution *solution, struct error *error);

/* The second half of that, for a solution that has only its objects. */
bool solution_divide(struct solution *solution, struct error *error);

/* `policy` chooses among the policies. NULL if there is no such piece. */
const struct piece *solution_find(const struct solution *solution, enum piece_kind kind,
                                  const char *policy);

/* By the file alone: one with a policy, the bitmap's, or else the pager's. */
enum piece_kind piece_of_file(const struct source_file *file);

/* Equal for two pieces that are made of the same files. */
struct digest solution_hash_piece(const struct solution *solution, const struct piece *piece);

void solution_free(struct solution *solution);
