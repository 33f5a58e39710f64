#include "build/solution.h"

#include "build/policy_names.h"
#include "build/symbols.h"

#include <stdlib.h>
#include <string.h>

struct division {
    struct solution *solution;
    const struct symbols *symbols; /* for each object */
    size_t count;
};

/* An object that compiled is believed before a guess. `count` if none defines it. */
static size_t find_definer(const struct division *division, const char *name)
{
    size_t guessed = division->count;
    for (size_t i = 0; i < division->count; i++) {
        if (!symbols_define(&division->symbols[i], name))
            continue;
        if (division->solution->objects.items[i].failure == NULL)
            return i;
        guessed = i;
    }
    return guessed;
}

/* With all that the object needs, but not through a hook: that leads to another piece. */
static void add_member(const struct division *division, struct piece *piece, size_t index)
{
    if (index == division->count || piece->members[index])
        return;
    const struct object *object = &division->solution->objects.items[index];
    piece->members[index] = true;
    if (piece->source == NULL && piece->kind != PIECE_PAGER) {
        piece->source = object->source;
        piece->file = format_string("student/%s", object->source->name);
    }
    if (piece->failure == NULL && object->failure != NULL)
        piece->failure = copy_string(object->failure);
    ARRAY_FOR_EACH (name, &division->symbols[index].needed)
        if (parts_find_hook(&division->solution->provided->parts, *name) == NULL)
            add_member(division, piece, find_definer(division, *name));
}

static struct piece *add_piece(const struct division *division, enum piece_kind kind)
{
    struct solution *solution = division->solution;
    ARRAY_PUSH(&solution->pieces, (struct piece){kind, .members = allocate(division->count + 1)});
    struct piece *piece = &solution->pieces.items[solution->pieces.count - 1];
    ARRAY_FOR_EACH (hook, &solution->provided->parts.hooks)
        if (hook->piece == kind)
            add_member(division, piece, find_definer(division, hook->name));
    return piece;
}

/* What no other piece needs is the pager's. */
static void divide(const struct division *division)
{
    struct solution *solution = division->solution;
    add_piece(division, PIECE_PAGER);
    struct piece *bitmap = add_piece(division, PIECE_BITMAP);
    for (size_t i = 0; i < division->count && bitmap->source == NULL; i++)
        if (strcmp(solution->objects.items[i].source->name, BITMAP_FILE) == 0)
            add_member(division, bitmap, i);
    for (size_t i = 0; i < division->count; i++)
        if (division->symbols[i].has_policy)
            add_member(division, add_piece(division, PIECE_POLICY), i);
    for (size_t i = 0; i < division->count; i++) {
        bool is_needed = false;
        ARRAY_FOR_EACH (piece, &solution->pieces)
            is_needed |= piece->members[i];
        if (!is_needed)
            add_member(division, &solution->pieces.items[PIECE_PAGER], i);
    }
}

bool solution_divide(struct solution *solution, struct error *error)
{
    size_t count = solution->objects.count;
    OWNED struct symbols *symbols = allocate((count + 1) * sizeof *symbols);
    bool ok = symbols_read(solution->provided, &solution->objects, symbols, error);
    if (ok)
        divide(&(struct division){solution, symbols, count});
    for (size_t i = 0; i < count; i++)
        symbols_free(&symbols[i]);
    return ok;
}

bool solution_open(const struct provided *provided, const struct submission *submission,
                   struct solution *solution, struct error *error)
{
    *solution = (struct solution){.provided = provided};
    return objects_compile(provided, submission, NULL, &solution->objects, error) &&
           solution_divide(solution, error);
}

/* A slip may have hit the POLICY() line, so the name of the file counts too. */
static unsigned likeness(const struct solution *solution, const struct piece *piece,
                         const char *policy)
{
    const struct source_file *stub =
        submission_find(&solution->provided->stubs, piece->source->name);
    return 2U * policy_is_in(piece->source, policy) + policy_is_in(stub, policy);
}

const struct piece *solution_find(const struct solution *solution, enum piece_kind kind,
                                  const char *policy)
{
    const struct piece *best = NULL;
    ARRAY_FOR_EACH (piece, &solution->pieces)
        if (piece->kind == kind &&
            (kind != PIECE_POLICY || likeness(solution, piece, policy) >
                                         (best != NULL ? likeness(solution, best, policy) : 0)))
            best = piece;
    return best;
}

enum piece_kind piece_of_file(const struct source_file *file)
{
    if (policy_is_in(file, NULL))
        return PIECE_POLICY;
    return strcmp(file->name, BITMAP_FILE) == 0 ? PIECE_BITMAP : PIECE_PAGER;
}

struct digest solution_hash_piece(const struct solution *solution, const struct piece *piece)
{
    struct hasher hasher = hasher_start();
    for (size_t i = 0; piece != NULL && i < solution->objects.count; i++)
        if (piece->members[i])
            hasher_add_text(&hasher, strrchr(solution->objects.items[i].path, '/'));
    return hasher_finish(&hasher);
}

void solution_free(struct solution *solution)
{
    ARRAY_FOR_EACH (piece, &solution->pieces) {
        free(piece->file);
        free(piece->members);
        free(piece->failure);
    }
    free(solution->failure);
    free(solution->pieces.items);
    objects_free(&solution->objects);
    *solution = (struct solution){0};
}
