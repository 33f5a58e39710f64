#include "run/kernels.h"

#include "base/text.h"
#include "build/mixture.h"
#include "build/salvage.h"
#include "build/warnings.h"
#include "explain/notes.h"
#include "explain/suspects.h"
#include "score/blame.h"

#include <stdlib.h>
#include <string.h>

static const struct piece *piece_of(const struct solution *solution, enum piece_kind kind,
                                    const struct test *test)
{
    return solution_find(solution, kind, test->machine.boot.policy);
}

static char *locate_failure(const struct piece *piece)
{
    OWNED char *line = suspect_of_build(piece->failure);
    return copy_string(line[0] != '\0' ? line : or_empty(piece->file));
}

/* The objects are in the cache by now. */
static bool note_warnings(const struct kernels *kernels, struct results *results,
                          struct error *error)
{
    OWNED_OBJECTS whole = {0};
    finding_list warnings = {0};
    bool is_salvaged = kernels->solution.objects.count > 0;
    if (!is_salvaged &&
        !objects_compile(&kernels->assignment->provided, kernels->submission, NULL, &whole, error))
        return false;
    warnings_read(is_salvaged ? &kernels->solution.objects : &whole, &warnings);
    notes_add_findings(results, &warnings, false);
    findings_free(&warnings);
    return true;
}

bool kernels_build(struct kernels *kernels, struct results *results, struct error *error)
{
    const struct provided *provided = &kernels->assignment->provided;
    if (kernels->assignment->suite.rubric.marking == MARKING_SKIP)
        return kernel_build(provided, kernels->submission, &kernels->own, error) &&
               note_warnings(kernels, results, error);
    if (!kernel_salvage(provided, kernels->submission, &kernels->solution, &kernels->own, error))
        return false;
    /* A header with a slip fails every file that includes it. */
    OWNED_STRINGS noted = {0};
    ARRAY_FOR_EACH (piece, &kernels->solution.pieces) {
        OWNED char *location = piece->failure != NULL ? locate_failure(piece) : NULL;
        if (location == NULL ||
            (noted.count > 0 && name_index((const char *const *)noted.items, location) >= 0))
            continue;
        strings_add(&noted, "%s", location);
        results_add_note(results, NOTE_BUILD, piece->failure, location, false);
    }
    return note_warnings(kernels, results, error);
}

static bool has_failed(const struct solution *solution, size_t piece)
{
    return piece < solution->pieces.count && solution->pieces.items[piece].failure != NULL;
}

/* The checks make code larger and slower to compile, and that is not the student's doing. */
bool kernels_build_checked(struct kernels *kernels, struct error *error)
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

/* What keeps the test from running, one of its own pieces before any other; or NULL. */
static const struct piece *find_obstacle(const struct kernels *kernels, const struct test *test,
                                         const struct test_verdict *verdict)
{
    const struct piece *obstacle = NULL;
    bool has_met_bitmap = text_starts_with(or_empty(verdict->unwritten), "slot_");
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        const struct piece *piece = piece_of(&kernels->solution, kind, test);
        if (piece == NULL || piece->failure == NULL ||
            (kind == PIECE_BITMAP && !has_met_bitmap && kernels->own.folder != NULL))
            continue;
        if (obstacle == NULL || (test->is_about[kind] && !test->is_about[obstacle->kind]))
            obstacle = piece;
    }
    return obstacle;
}

bool kernels_refuse(const struct kernels *kernels, const struct test *test,
                    struct test_verdict *verdict)
{
    const struct piece *obstacle = find_obstacle(kernels, test, verdict);
    if (obstacle == NULL)
        return false;
    test_clear(verdict);
    test_decide(verdict, STATUS_FAIL, RULE_BUILD, obstacle->failure);
    verdict->location = locate_failure(obstacle);
    if (verdict->location[0] == '\0')
        free(TAKE(verdict->location));
    return true;
}

static bool is_stub(const struct kernels *kernels, const char *name)
{
    const struct source_file *stub = submission_find(&kernels->assignment->provided.stubs, name);
    const struct source_file *own = submission_find(kernels->submission, name);
    return stub != NULL && own != NULL &&
           strcmp(buffer_text(&stub->text), buffer_text(&own->text)) == 0;
}

/* Of the innermost .c file on the stack. */
static enum piece_kind piece_at_fault(const struct kernels *kernels,
                                      const struct test_verdict *verdict)
{
    ARRAY_FOR_EACH (place, &verdict->backtrace) {
        ARRAY_FOR_EACH (file, &kernels->submission->files) {
            OWNED char *name = format_string("student/%s", file->name);
            if (text_ends_with(name, ".c") && location_is_in(*place, name))
                return piece_of_file(file);
        }
    }
    return PIECE_PAGER;
}

bool kernels_doubt(const struct kernels *kernels, const struct test *test,
                   const struct test_verdict *verdict)
{
    bool has_rest = false;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        const struct piece *piece = piece_of(&kernels->solution, kind, test);
        if (test->is_about[kind] && piece != NULL && piece->failure != NULL)
            return false;
        has_rest |= !test->is_about[kind];
    }
    if (!has_rest || kernels->assignment->suite.rubric.marking == MARKING_SKIP)
        return false;
    /* A mixture has no checks, so it would pass whoever is to blame. */
    if (verdict->checking.is_on && !verdict->checking.only_explains &&
        test->is_about[piece_at_fault(kernels, verdict)])
        return false;
    /* The provided kernel calls these hooks, whatever the policy and the bitmap do. */
    if (test->is_about[PIECE_PAGER])
        return !text_starts_with(or_empty(verdict->unwritten), "vm_");
    return !is_stub(kernels, test->files.items[0]);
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

static bool differs_from_reference(const struct kernels *kernels, const struct test *test,
                                   enum piece_kind kind)
{
    const struct solution *own = &kernels->solution;
    const struct solution *reference = &kernels->reference;
    return !digests_agree(solution_hash_piece(own, piece_of(own, kind, test)),
                          solution_hash_piece(reference, piece_of(reference, kind, test)));
}

static bool find_mixture(struct kernels *kernels, const struct test *test, struct kernel *kernel,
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

bool kernels_mix(struct kernels *kernels, const struct test *test, struct test_verdict *verdict,
                 struct kernel *mixed, struct error *error)
{
    *mixed = (struct kernel){0};
    if (kernels->assignment->reference.files.count == 0 || !kernels_doubt(kernels, test, verdict))
        return true;
    if (!open_solutions(kernels, error))
        return error->blame == BLAME_SUBMISSION;
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++)
        if (!test->is_about[kind] && differs_from_reference(kernels, test, kind))
            return find_mixture(kernels, test, mixed, error);
    /* The mixture would be the kernel that has just run. */
    if (verdict->was_run)
        kernels_conclude(kernels, test, verdict->status, verdict);
    return true;
}

void kernels_conclude(const struct kernels *kernels, const struct test *test, enum status mixed,
                      struct test_verdict *verdict)
{
    struct suspect suspects[PIECE_COUNT];
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++) {
        const struct piece *own = piece_of(&kernels->solution, kind, test);
        const struct piece *model = own != NULL ? own : piece_of(&kernels->reference, kind, test);
        suspects[kind] =
            (struct suspect){model != NULL ? model->file : NULL, own != NULL ? own->failure : NULL,
                             differs_from_reference(kernels, test, kind)};
    }
    if (mixed == STATUS_PASS)
        blame_the_rest(verdict, test, suspects);
    else if (mixed == STATUS_FAIL && verdict->status == STATUS_FAIL)
        blame_the_subject(verdict, test, suspects);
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
}
