#include "sim/sound_files.h"

#include "base/text.h"
#include "build/policy_names.h"
#include "build/solution.h"

#include <stdlib.h>
#include <string.h>

struct attempt {
    const struct provided *provided;
    const struct submission *submission;
    const struct native_recipe *recipe;
    const char *folder;
    bool *is_left_out; /* for each file */
};

bool file_holds_policy(const struct provided *provided, const struct source_file *file,
                       const char *policy)
{
    return policy_is_in(file, policy) ||
           policy_is_in(submission_find(&provided->stubs, file->name), policy);
}

static bool build(const struct attempt *attempt, struct buffer *warnings, struct error *error)
{
    struct submission chosen = {0}; /* it borrows its files */
    const struct source_file *stub = submission_find(&attempt->provided->stubs, BITMAP_FILE);
    for (size_t i = 0; i < attempt->submission->files.count; i++) {
        const struct source_file *file = &attempt->submission->files.items[i];
        if (!attempt->is_left_out[i])
            ARRAY_PUSH(&chosen.files, *file);
        else if (stub != NULL && strcmp(file->name, BITMAP_FILE) == 0)
            ARRAY_PUSH(&chosen.files, *stub);
    }
    bool ok =
        native_build(attempt->provided, &chosen, attempt->recipe, attempt->folder, warnings, error);
    free(chosen.files.items);
    return ok;
}

/* Takes the files in one by one. What fails with those before it is left out. */
static bool add_in_turn(const struct attempt *attempt, struct buffer *warnings,
                        omission_list *omissions, struct error *error)
{
    size_t kept = 0;
    for (size_t i = 0; i < attempt->submission->files.count; i++) {
        if (!TAKE(attempt->is_left_out[i]))
            continue;
        if (build(attempt, warnings, error)) {
            kept++;
            continue;
        }
        if (error->blame != BLAME_SUBMISSION)
            return false;
        attempt->is_left_out[i] = true;
        ARRAY_PUSH(omissions, (struct omission){&attempt->submission->files.items[i],
                                                copy_string(error->message)});
    }
    return kept > 0 && build(attempt, warnings, error);
}

bool sound_files_build(const struct provided *provided, const struct submission *submission,
                       const struct native_recipe *recipe, const char *folder,
                       struct buffer *warnings, omission_list *omissions, struct error *error)
{
    OWNED bool *is_left_out = allocate(submission->files.count + 1);
    struct attempt attempt = {provided, submission, recipe, folder, is_left_out};
    if (build(&attempt, warnings, error))
        return true;
    const struct error whole = *error;
    for (size_t i = 0; i < submission->files.count; i++) {
        const struct source_file *file = &submission->files.items[i];
        is_left_out[i] =
            text_ends_with(file->name, ".c") &&
            (file_holds_policy(provided, file, NULL) || strcmp(file->name, BITMAP_FILE) == 0);
    }
    if (whole.blame == BLAME_SUBMISSION && add_in_turn(&attempt, warnings, omissions, error))
        return true;
    if (error->blame == BLAME_SUBMISSION)
        *error = whole;
    return false;
}

void omissions_free(omission_list *omissions)
{
    ARRAY_FOR_EACH (omission, omissions)
        free(omission->failure);
    free(omissions->items);
}
