/* What names alone say about where in a listing the student's work is. */
#include "intake/draft.h"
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

static enum sign sign_of(const struct listed_file *file, const struct draft *stubs)
{
    const char *name = name_last_part(file->path);
    if (strcasecmp(name, "student") == 0)
        return SIGN_STUDENT_REFUSED;
    if (draft_find(stubs, name) != NULL)
        return name_lies_in_student(file->path) ? SIGN_EXPECTED_IN_STUDENT
                                                : SIGN_EXPECTED_ELSEWHERE;
    return name_lies_in_student(file->path) ? SIGN_OTHER_IN_STUDENT : SIGN_NONE;
}

static bool folder_precedes(const struct listed_file *one, const struct listed_file *other)
{
    OWNED char *first = name_folder(one->path);
    OWNED char *second = name_folder(other->path);
    return strcmp(first, second) < 0;
}

static bool refuse_nothing_found(const struct listing *listing, struct error *error)
{
    ARRAY_FOR_EACH (file, &listing->files)
        if (file->refusal != NULL)
            return fail(error, BLAME_INPUT, "no student/ folder was found, and %s", file->refusal);
    if (listing->problems.count > 0)
        return fail(error, BLAME_INPUT, "%s", listing->problems.items[0]);
    if (listing->files.count > 0)
        return fail(error, BLAME_INPUT,
                    "it holds no student/ folder with sources, and no file that belongs in one");
    return fail(error, BLAME_INPUT,
                "it holds no .c or .h file (build/ and hidden folders do not count)");
}

bool draft_find_folder(const struct listing *listing, const struct draft *stubs, char **folder,
                       struct error *error)
{
    const struct listed_file *witness = NULL;
    enum sign strongest = SIGN_NONE;
    ARRAY_FOR_EACH (file, &listing->files) {
        enum sign sign = sign_of(file, stubs);
        if (sign == SIGN_NONE || sign > strongest)
            continue;
        if (witness == NULL || sign < strongest || sign == SIGN_STUDENT_REFUSED ||
            folder_precedes(file, witness))
            witness = file;
        strongest = sign;
    }
    if (witness == NULL)
        return refuse_nothing_found(listing, error);
    if (strongest == SIGN_STUDENT_REFUSED)
        return fail(error, BLAME_INPUT, "%s", witness->refusal);
    *folder = name_folder(witness->path);
    return true;
}
