/* What names alone say about where in a listing the student's work is. */
#include "intake/listing.h"
#include "intake/names.h"

#include <string.h>

/* The signs that a file lies in the student's folder, strongest first. */
enum sign {
    SIGN_EXPECTED_IN_STUDENT,
    SIGN_STUDENT_REFUSED, /* student itself is a link, say */
    SIGN_EXPECTED_ELSEWHERE,
    SIGN_OTHER_IN_STUDENT,
    SIGN_NONE,
};

static char *folder_of(const char *path)
{
    return format_string("%.*s", (int)(name_last_part(path) - path), path);
}

static enum sign sign_of(const struct listed_file *file, const struct strings *expected)
{
    const char *name = name_last_part(file->path);
    if (strcasecmp(name, "student") == 0)
        return SIGN_STUDENT_REFUSED;
    if (name_find(expected, name) != NULL)
        return name_lies_in_student(file->path) ? SIGN_EXPECTED_IN_STUDENT
                                                : SIGN_EXPECTED_ELSEWHERE;
    return name_lies_in_student(file->path) ? SIGN_OTHER_IN_STUDENT : SIGN_NONE;
}

/* Adds the folder of each file with the strongest sign, and returns one such file. */
static const struct listed_file *find_candidates(const struct listing *listing,
                                                 const struct strings *expected,
                                                 struct strings *found)
{
    const struct listed_file *witness = NULL;
    for (enum sign sign = 0; witness == NULL && sign < SIGN_NONE; sign++) {
        for (size_t i = 0; i < listing->files.count; i++) {
            const struct listed_file *file = &listing->files.items[i];
            if (sign_of(file, expected) != sign)
                continue;
            OWNED char *folder = folder_of(file->path);
            if (found->count == 0 || strcmp(found->items[found->count - 1], folder) != 0)
                strings_add(found, "%s", folder);
            witness = file;
        }
    }
    strings_sort(found);
    return witness;
}

static bool refuse_nothing_found(const struct listing *listing, struct error *error)
{
    for (size_t i = 0; i < listing->files.count; i++) {
        const struct listed_file *file = &listing->files.items[i];
        if (file->refusal != NULL)
            return fail(error, BLAME_INPUT, "no student/ folder was found, and %s", file->refusal);
    }
    if (listing->problems.count > 0)
        return fail(error, BLAME_INPUT, "%s", listing->problems.items[0]);
    if (listing->files.count > 0)
        return fail(error, BLAME_INPUT,
                    "it holds no student/ folder with sources, and no file that belongs in one");
    return fail(error, BLAME_INPUT,
                "it holds no .c or .h file (build/ and hidden folders do not count)");
}

/* Whether `path` lies in the folder `neighbour`, beside a `folder` named student/. */
static bool lies_beside(const char *path, const char *folder, const char *neighbour)
{
    size_t top = strlen(folder) - strlen("student/");
    return name_lies_in_student(folder) && strncmp(path, folder, top) == 0 &&
           strncasecmp(path + top, neighbour, strlen(neighbour)) == 0;
}

bool listing_is_handout_stub(const char *path, const char *folder)
{
    return lies_beside(path, folder, "skeleton/student/");
}

bool listing_is_other_solution(const char *path, const char *folder)
{
    return lies_beside(path, folder, "alternatives/") || lies_beside(path, folder, "cheats/") ||
           lies_beside(path, folder, "mutants/");
}

bool listing_find_folder(const struct listing *listing, const struct strings *expected,
                         char **folder, struct error *error)
{
    OWNED_STRINGS candidates = {0};
    const struct listed_file *witness = find_candidates(listing, expected, &candidates);
    if (witness == NULL)
        return refuse_nothing_found(listing, error);
    if (sign_of(witness, expected) == SIGN_STUDENT_REFUSED)
        return fail(error, BLAME_INPUT, "%s", witness->refusal);
    *folder = copy_string(candidates.items[0]);
    return true;
}
