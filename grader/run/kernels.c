#include "run/kernels.h"

#include "base/text.h"
#include "build/mixture.h"
#include "build/policy_names.h"
#include "build/salvage.h"
#include "build/warnings.h"

#include <stdlib.h>

static struct broken_piece describe_broken(const struct kernels *kernels, const struct piece *piece)
{
    OWNED char *line = first_error_place(piece->failure);
    OWNED_STRINGS policies = {0};
    struct broken_piece broken = {piece->kind, copy_string(piece->failure),
                                  .location =
                                      copy_string(line[0] != '\0' ? line : or_empty(piece->file))};
    policy_names_find(kernels->submission, &policies);
    policy_names_find(&kernels->assignment->provided.stubs, &policies);
    ARRAY_FOR_EACH (policy, &policies)
        if (solution_find(&kernels->solution, PIECE_POLICY, *policy) == piece)
            strings_add(&broken.policies, "%s", *policy);
    return broken;
}

bool kernels_build(struct kernels *kernels, struct build_result *build, struct error *error)
{
    const struct provided *provided = &kernels->assignment->provided;
    const struct solution *solution = &kernels->solution;
    if (!kernel_salvage(provided, kernels->submission, &kernels->solution, &kernels->own, error)) {
        build->failure = copy_string(error->message);
        return error->blame == BLAME_SUBMISSION;
    }
    build->has_kernel = kernels->own.folder != NULL;
    build->failure = solution->failure != NULL ? copy_string(solution->failure) : NULL;
    ARRAY_FOR_EACH (piece, &solution->pieces)
        if (piece->failure != NULL)
            ARRAY_PUSH(&build->broken, describe_broken(kernels, piece));
    /* The objects are in the cache by now. */
    OWNED_OBJECTS whole = {0};
    if (build->failure == NULL &&
        !objects_compile(provided, kernels->submission, NULL, &whole, error))
        return false;
    warnings_read(build->failure == NULL ? &whole : &solution->objects, &build->warnings);
    return true;
}

static bool has_failed(const struct solution *solution, size_t piece)
{
    return piece < solution->pieces.count && solution->pieces.items[piece].failure != NULL;
}

/* The checks make code larger and slower to compile, and that is not the student's doing. */
static bool build_checked(struct kernels *kernels, struct error *error)
{
    struct provided provided = kernels->assignment->provided;
    OWNED_SOLUTION solution = {0};
    if (kernels->has_tried_checked)
        return true;
    kernels->has_tried_checked = provided.is_checked = true;
    bool ok = kernel_salvage(&provided, kernels->submission, &solution, &kernels->checked, error);
    bool lacks_piece = false;
    for (size_t i = 0; i < solution.pieces.count; i++)
        lacks_piece |= has_failed(&solution, i) && !has_failed(&kernels->solution, i);
    if (!ok || lacks_piece)
        kernel_free(&kernels->checked);
    return ok || error->blame == BLAME_SUBMISSION;
}

bool kernels_build_covered(struct kernels *kernels, struct error *error)
{
    struct provided provided = kernels->assignment->provided;
    provided.is_covered = true;
    if (kernel_build(&provided, kernels->submission, &kernels->covered, error))
        return true;
    kernel_free(&kernels->covered);
    return error->blame == BLAME_SUBMISSION;
}

static const struct piece *piece_of(const struct solution *solution, enum piece_kind kind,
                                    const struct test *test)
{
    return solution_find(solution, kind, test->machine.boot.policy);
}

static bool open_solutions(struct kernels *kernels, struct error *error)
{
    struct assignment *assignment = kernels->assignment;
    return (kernels->reference.pieces.count > 0 ||
            (assignment_build_reference(assignment, error) &&
             solution_open(&assignment->provided, &assignment->reference, &kernels->reference,
                           error))) &&
           (kernels->solution.pieces.count > 0 ||
            solution_open(&assignment->provided, kernels->submission, &kernels->solution, error));
}

static bool link_mixture(struct kernels *kernels, const struct test *test, struct kernel *kernel,
                         struct error *error)
{
    const char *policy = test->machine.boot.policy;
    struct mixture mixture = {.key =
                                  DIGEST({.text = policy}, {.number = test->is_about[PIECE_PAGER]},
                                         {.number = test->is_about[PIECE_BITMAP]},
                                         {.number = test->is_about[PIECE_POLICY]})};
    ARRAY_FOR_EACH (known, &kernels->mixtures) {
        if (digests_agree(known->key, mixture.key)) {
            *kernel = known->kernel;
            return true;
        }
    }
    bool ok = mixture_build(&kernels->solution, &kernels->reference, test->is_about, policy,
                            &mixture.kernel, error);
    if (!ok)
        kernel_free(&mixture.kernel);
    ARRAY_PUSH(&kernels->mixtures, mixture);
    *kernel = mixture.kernel;
    return ok || error->blame == BLAME_SUBMISSION ||
           fail(error, BLAME_HOST,
                "the host failed while the submission was linked with parts of the reference; "
                "run `pagelab doctor`");
}

static bool find_mixture(struct kernels *kernels, const struct test *test, struct run *run,
                         struct kernel *kernel, struct error *error)
{
    if (!open_solutions(kernels, error))
        return error->blame == BLAME_SUBMISSION;
    bool differs = false;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        const struct piece *own = piece_of(&kernels->solution, kind, test);
        const struct piece *other = piece_of(&kernels->reference, kind, test);
        const struct piece *named = own != NULL ? own : other;
        run->pieces[kind] = (struct mixed_piece){
            named != NULL && named->file != NULL ? copy_string(named->file) : NULL,
            !digests_agree(solution_hash_piece(&kernels->solution, own),
                           solution_hash_piece(&kernels->reference, other))};
        differs |= !test->is_about[kind] && run->pieces[kind].differs_from_reference;
    }
    run->has_summary = true;
    run->state = differs ? RUN_ENDED : RUN_SAME_KERNEL;
    return !differs || link_mixture(kernels, test, kernel, error);
}

bool kernels_find(struct kernels *kernels, const struct test *test, struct run *run,
                  struct kernel *kernel, struct error *error)
{
    bool ok = true;
    *kernel = (struct kernel){0};
    switch (run->key.role) {
    case ROLE_OWN:
        *kernel = kernels->own;
        break;
    case ROLE_REFERENCE:
    case ROLE_BASELINE:
        ok = assignment_build_reference(kernels->assignment, error);
        *kernel = kernels->assignment->reference_kernel;
        break;
    case ROLE_CHECKED:
        ok = build_checked(kernels, error);
        *kernel = kernels->checked;
        break;
    case ROLE_COVERED:
        *kernel = kernels->covered;
        break;
    case ROLE_MIXED:
        ok = find_mixture(kernels, test, run, kernel, error);
    }
    if (kernel->folder == NULL && run->state == RUN_ENDED)
        run->state = RUN_NO_KERNEL;
    return ok;
}

void kernels_free(struct kernels *kernels)
{
    ARRAY_FOR_EACH (mixture, &kernels->mixtures)
        kernel_free(&mixture->kernel);
    free(kernels->mixtures.items);
    solution_free(&kernels->solution);
    solution_free(&kernels->reference);
    kernel_free(&kernels->own);
    kernel_free(&kernels->checked);
    kernel_free(&kernels->covered);
}
