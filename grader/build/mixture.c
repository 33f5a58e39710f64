#include "build/mixture.h"

#include "build/tools.h"

struct side {
    const char *object;
    const struct solution *solution;
    const struct piece *pieces[PIECE_COUNT]; /* NULL for those of the other side */
};

static bool has_member(const struct side *side, size_t index)
{
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++)
        if (side->pieces[kind] != NULL && side->pieces[kind]->members[index])
            return true;
    return false;
}

/* A file may hold code of several pieces. What it has of the other side's gives way. */
static bool seal(const struct side *side, const char *folder, struct error *error)
{
    OWNED_BUFFER flags = {0};
    buffer_format(&flags, "--strip-debug %s", side->object);
    if (side->pieces[PIECE_POLICY] == NULL)
        buffer_add_text(&flags, " --rename-section policies=.rodata.unused");
    ARRAY_FOR_EACH (hook, &side->solution->provided->parts.hooks) {
        buffer_format(&flags, " -G %s", hook->name);
        if (side->pieces[hook->piece] == NULL)
            buffer_format(&flags, " -W %s", hook->name);
    }
    return tool_run(folder, "objcopy", flags.data, NULL, BLAME_SUBMISSION, NULL, error);
}

static bool build_side(const struct side *side, const char *target_folder, struct error *error)
{
    const struct solution *solution = side->solution;
    OWNED_FOLDER folder = workspace_folder(solution->provided->workspace, "side", error);
    OWNED char *flags = format_string("-r -z noexecstack -o %s", side->object);
    OWNED_STRINGS names = {0};
    bool ok = folder != NULL;
    for (size_t i = 0; ok && i < solution->objects.count; i++)
        ok =
            !has_member(side, i) || object_copy(&solution->objects.items[i], folder, &names, error);
    return ok && (names.count > 0 || fail(error, BLAME_SUBMISSION, "a piece is missing")) &&
           tool_run(folder, "ld", flags, (const char *const *)names.items, BLAME_SUBMISSION, NULL,
                    error) &&
           seal(side, folder, error) &&
           files_copy(folder, target_folder, (const char *const[]){side->object, NULL}, error);
}

bool mixture_build(const struct solution *own, const struct solution *reference,
                   const bool is_own[PIECE_COUNT], const char *policy, struct kernel *kernel,
                   struct error *error)
{
    struct side sides[] = {{"own.o", .solution = own}, {"rest.o", .solution = reference}};
    struct hasher hasher = hasher_start();
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        struct side *side = &sides[!is_own[kind]];
        side->pieces[kind] = solution_find(side->solution, kind, policy);
        hasher_add_text(&hasher, side->object);
        hasher_add_text(&hasher, solution_hash_piece(side->solution, side->pieces[kind]).hex);
    }
    if (kernel_find(own->provided, hasher_finish(&hasher), kernel))
        return true;
    OWNED_FOLDER folder = workspace_folder(own->provided->workspace, "mixture", error);
    const char *const objects[] = {sides[0].object, sides[1].object, NULL};
    return folder != NULL && build_side(&sides[0], folder, error) &&
           build_side(&sides[1], folder, error) &&
           kernel_link_files(own->provided, folder, objects, kernel, error);
}
