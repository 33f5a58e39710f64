#include "build/salvage.h"

#include <string.h>

/* The objects are the solution's, and then the bitmap's stub. */
struct salvage {
    struct solution *solution;
    struct kernel *kernel; /* of the kept objects */
    bool *kept;
    size_t stub;
};

/* Keeps the piece if it links with what is kept already. False only for the host's faults. */
static bool try_piece(const struct salvage *salvage, struct piece *piece, struct error *error)
{
    const struct solution *solution = salvage->solution;
    const struct source_file *bitmap = solution->pieces.items[PIECE_BITMAP].source;
    if (piece->failure != NULL)
        return true;
    OWNED bool *chosen = allocate(salvage->stub + 1);
    struct hasher hasher = hasher_start();
    chosen[salvage->stub] = piece->kind != PIECE_BITMAP;
    for (size_t i = 0; i < salvage->stub; i++) {
        chosen[i] = salvage->kept[i] || piece->members[i];
        chosen[salvage->stub] &= !chosen[i] || solution->objects.items[i].source != bitmap;
    }
    for (size_t i = 0; i < solution->objects.count; i++)
        hasher_add_text(&hasher, chosen[i] ? solution->objects.items[i].path : "");
    OWNED_KERNEL kernel = {0};
    if (!kernel_find(solution->provided, hasher_finish(&hasher), &kernel) &&
        !kernel_link(solution->provided, &solution->objects, chosen, &kernel, error)) {
        piece->failure = copy_string(error->message);
        return error->blame == BLAME_SUBMISSION;
    }
    memcpy(salvage->kept, chosen, salvage->stub);
    kernel_free(salvage->kernel);
    *salvage->kernel = TAKE(kernel);
    return true;
}

bool kernel_salvage(const struct provided *provided, const struct submission *submission,
                    struct solution *solution, struct kernel *kernel, struct error *error)
{
    if (kernel_find(provided, objects_hash(provided, submission), kernel))
        return true;
    *solution = (struct solution){.provided = provided};
    if (!objects_compile(provided, submission, NULL, &solution->objects, error))
        return false;
    if (kernel_link(provided, &solution->objects, NULL, kernel, error)) {
        solution_free(solution);
        return true;
    }
    kernel_free(kernel);
    solution->failure = copy_string(error->message);
    if (error->blame != BLAME_SUBMISSION || !solution_divide(solution, error))
        return false;
    OWNED bool *kept = allocate(solution->objects.count + 1);
    struct salvage salvage = {solution, kernel, kept, solution->objects.count};
    const struct piece *pager = &solution->pieces.items[PIECE_PAGER];
    bool ok = objects_compile(provided, &provided->stubs, BITMAP_FILE, &solution->objects, error);
    for (size_t i = 0; ok && pager->failure == NULL && i < solution->pieces.count; i++)
        ok = try_piece(&salvage, &solution->pieces.items[i], error);
    return ok;
}
