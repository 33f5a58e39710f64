#include "intake/choice.h"

#include "base/text.h"
#include "intake/charset.h"
#include "intake/names.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { CANDIDATES_MAX = 500 };

/* What speaks for a candidate, the weightiest first. */
enum merit {
    MERIT_WORKED,
    MERIT_SENT, /* as opposed to left in build/ */
    MERIT_HOME,
    MERIT_MAJOR,
    MERIT_CURRENT,
    MERIT_UNPACKED,
    MERIT_NAMED,
    MERIT_FILES,
    MERIT_SHALLOW,
    MERITS,
};

static const char *const reasons[MERITS + 1] = {
    [MERIT_WORKED] = "the other holds only the stubs",
    [MERIT_SENT] = "the other lies in build/",
    [MERIT_HOME] = "it is the student/ folder nearest the top",
    [MERIT_MAJOR] = "far more of its files are written",
    [MERIT_CURRENT] = "the other is named like a backup",
    [MERIT_UNPACKED] = "the other lies in an archive",
    [MERIT_NAMED] = "it is named student/",
    [MERIT_FILES] = "more of its files are written",
    [MERIT_SHALLOW] = "it lies nearer the top",
    [MERITS] = "its name comes last",
};

struct candidate {
    char *folder;
    unsigned nesting;
    struct strings worked; /* the stubs that it has written over */
    bool is_plausible;     /* it holds more than a namesake, such as a test program fork.c */
    int merits[MERITS];
};

struct choice {
    const struct listing *listing;
    const struct draft *stubs;
    ARRAY(struct candidate) candidates;
};

static struct candidate *candidate_at(struct choice *choice, const struct listed_file *file)
{
    OWNED char *folder = name_folder(file->path);
    ARRAY_FOR_EACH (candidate, &choice->candidates)
        if (candidate->nesting == file->nesting && strcmp(candidate->folder, folder) == 0)
            return candidate;
    ARRAY_PUSH(&choice->candidates,
               (struct candidate){.folder = copy_string(folder), .nesting = file->nesting});
    return &choice->candidates.items[choice->candidates.count - 1];
}

static void weigh_file(struct choice *choice, const struct listed_file *file)
{
    const char *name = name_last_part(file->path);
    OWNED char *plain = name_plain(name);
    const struct source *stub = draft_find(choice->stubs, plain);
    bool is_in_student = name_lies_in_student(file->path);
    if (file->is_skipped || name_says_old(name) || (stub == NULL && !is_in_student))
        return;
    OWNED_SOURCE source = source_read(name, file, choice->stubs);
    const struct source *replaced = NULL;
    ARRAY_FOR_EACH (other, &choice->stubs->sources)
        if (outlines_clash(&source.outline, &other->outline) &&
            !outline_lists(&source.outline.defined, "main"))
            replaced = other;
    if (stub == NULL && replaced == NULL)
        return;
    stub = stub != NULL ? stub : replaced;
    struct candidate *candidate = candidate_at(choice, file);
    candidate->is_plausible |= is_in_student || replaced != NULL ||
                               (text_ends_with(plain, ".c") &&
                                (stub->outline.defined.count == 0 || source.problem != NULL));
    if (!sources_agree(&source, stub) && name_find(&candidate->worked, stub->name) == NULL)
        strings_add(&candidate->worked, "%s", stub->name);
}

static bool is_skeleton(const char *folder)
{
    return strcmp(folder, "skeleton/student/") == 0 || text_ends_with(folder, "/skeleton/student/");
}

/* Whether `path` lies in what the handout with the stubs in `skeleton` provides around them. */
static bool is_provided(const char *path, const char *skeleton)
{
    size_t top = strlen(skeleton) - strlen("skeleton/student/");
    return is_skeleton(skeleton) && strncmp(path, skeleton, top) == 0 &&
           (text_starts_with(path + top, "grader/") || text_starts_with(path + top, "tests/"));
}

/* Whether `path` lies in what pagelab's own reference/ or skeleton/ keeps beside `folder`. */
static bool is_other_solution(const char *path, const char *folder)
{
    static const char *const neighbours[] = {"alternatives/", "cheats/", "mutants/", "shorter/"};
    size_t top = strlen(folder) - strlen("student/");
    if (!name_lies_in_student(folder) || strncmp(path, folder, top) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(neighbours); i++)
        if (strncasecmp(path + top, neighbours[i], strlen(neighbours[i])) == 0)
            return true;
    return false;
}

static bool lies_within(const struct candidate *inner, const struct candidate *outer)
{
    return inner != outer && text_starts_with(inner->folder, outer->folder);
}

/* Whether it is a subfolder of other work, as policies/ or old/ may be, or one of pagelab's own. */
static bool belongs_to(const struct candidate *inner, const struct candidate *outer)
{
    if (is_other_solution(inner->folder, outer->folder) ||
        is_provided(inner->folder, outer->folder))
        return true;
    if (!lies_within(inner, outer) || inner->nesting != outer->nesting || !outer->is_plausible ||
        outer->worked.count == 0 || name_lies_in_student(inner->folder))
        return false;
    bool overlaps = inner->worked.count == 0;
    ARRAY_FOR_EACH (name, &inner->worked)
        overlaps |= name_find(&outer->worked, *name) != NULL;
    return !overlaps || name_says_old(inner->folder + strlen(outer->folder));
}

static void candidate_free(struct candidate *candidate)
{
    free(candidate->folder);
    strings_free(&candidate->worked);
}

static void weed(struct choice *choice)
{
    ARRAY_FOR_EACH (inner, &choice->candidates)
        ARRAY_FOR_EACH (outer, &choice->candidates)
            inner->is_plausible &= !belongs_to(inner, outer);
    size_t kept = 0;
    ARRAY_FOR_EACH (candidate, &choice->candidates) {
        if (candidate->is_plausible)
            choice->candidates.items[kept++] = *candidate;
        else
            candidate_free(candidate);
    }
    choice->candidates.count = kept;
}

static enum merit deciding_merit(const struct candidate *one, const struct candidate *other)
{
    enum merit merit = 0;
    while (merit < MERITS && one->merits[merit] == other->merits[merit])
        merit++;
    return merit;
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *one = left;
    const struct candidate *other = right;
    enum merit merit = deciding_merit(one, other);
    return merit < MERITS ? other->merits[merit] - one->merits[merit]
                          : strverscmp(other->folder, one->folder);
}

static bool is_left_in_build(const char *path)
{
    return strstr(path, "build/submission.tar.gz") != NULL;
}

static void rank(struct choice *choice)
{
    size_t most = 0;
    unsigned outermost = UINT_MAX;
    ARRAY_FOR_EACH (candidate, &choice->candidates) {
        most = candidate->worked.count > most ? candidate->worked.count : most;
        outermost = candidate->nesting < outermost ? candidate->nesting : outermost;
    }
    ARRAY_FOR_EACH (candidate, &choice->candidates) {
        const char *folder = candidate->folder;
        int *merits = candidate->merits;
        merits[MERIT_WORKED] = candidate->worked.count > 0;
        merits[MERIT_SENT] = !is_left_in_build(folder);
        merits[MERIT_MAJOR] = 2 * candidate->worked.count > most;
        merits[MERIT_CURRENT] = !name_says_old(folder);
        merits[MERIT_UNPACKED] = -(int)candidate->nesting;
        merits[MERIT_NAMED] = name_lies_in_student(folder) && !is_skeleton(folder);
        merits[MERIT_FILES] = (int)candidate->worked.count;
        merits[MERIT_SHALLOW] = -(int)name_depth(folder);
        if (merits[MERIT_NAMED] && merits[MERIT_CURRENT] && candidate->nesting == outermost)
            merits[MERIT_HOME] = INT_MAX + merits[MERIT_SHALLOW];
    }
    if (choice->candidates.count > 1)
        qsort(choice->candidates.items, choice->candidates.count, sizeof(struct candidate),
              compare_candidates);
}

/* Without the other candidates within it, and without a handout that lies around loose files. */
static bool read_candidate(const struct choice *choice, const struct candidate *candidate,
                           struct draft *draft, struct error *error)
{
    static const char *const provided[] = {"skeleton", "grader", "tests"};
    struct place place = {candidate->folder, candidate->nesting, {0}};
    ARRAY_FOR_EACH (other, &choice->candidates) {
        if (!lies_within(other, candidate))
            continue;
        strings_add(&place.excluded, "%s", other->folder);
        if (strcmp(other->folder + strlen(place.folder), "skeleton/student/") == 0)
            for (size_t i = 0; i < COUNT_OF(provided); i++)
                strings_add(&place.excluded, "%s%s/", place.folder, provided[i]);
    }
    bool ok = draft_read(choice->listing, &place, choice->stubs, draft, error);
    strings_free(&place.excluded);
    return ok;
}

static char *show(const struct candidate *candidate)
{
    return charset_show(candidate->folder[0] != '\0' ? candidate->folder : "the top folder");
}

/* Whether the part of its path that is its own marks it as put aside. */
static bool is_put_aside(const struct candidate *other, const struct candidate *chosen)
{
    size_t shared = 0;
    for (size_t i = 0; other->folder[i] != '\0' && other->folder[i] == chosen->folder[i]; i++)
        shared = other->folder[i] == '/' ? i + 1 : shared;
    return is_skeleton(other->folder) || name_says_old(other->folder + shared);
}

/* Says how another candidate with work in it relates to the one that `draft` was read from. */
static void compare(const struct choice *choice, const struct candidate *other, struct draft *draft)
{
    const struct candidate *chosen = choice->candidates.items;
    OWNED_DRAFT rival = {0};
    struct error ignored;
    bool adds_work = !read_candidate(choice, other, &rival, &ignored);
    const char *different = NULL;
    ARRAY_FOR_EACH (source, &rival.sources) {
        const struct source *own = draft_find(draft, source->name);
        if (source->is_dropped || source->is_missing || (own != NULL && sources_agree(source, own)))
            continue;
        adds_work |= own == NULL || own->is_stub;
        different =
            different == NULL || strcmp(source->name, different) < 0 ? source->name : different;
    }
    OWNED char *graded = show(chosen);
    OWNED char *shown = show(other);
    OWNED char *name = entry_show(different != NULL ? different : "a file that cannot be read");
    if (different == NULL && !adds_work)
        strings_add(&draft->warnings, "%s is graded; %s holds the same code", graded, shown);
    else if (is_put_aside(other, chosen) && !adds_work &&
             (lies_within(other, chosen) || !other->merits[MERIT_MAJOR]))
        strings_add(&draft->warnings, "%s is graded; %s holds other versions of its files", graded,
                    shown);
    else
        strings_add(&draft->doubts,
                    "%s and %s both hold work, and differ in %s; %s is graded, because %s", graded,
                    shown, name, graded, reasons[deciding_merit(chosen, other)]);
}

static void tell_of_others(const struct choice *choice, struct draft *draft)
{
    const struct candidate *chosen = choice->candidates.items;
    for (size_t i = 1; chosen->worked.count > 0 && i < choice->candidates.count; i++) {
        const struct candidate *other = &choice->candidates.items[i];
        if (other->worked.count > 0) {
            if (other->merits[MERIT_SENT])
                compare(choice, other, draft);
            continue;
        }
        OWNED char *graded = show(chosen);
        OWNED char *shown = show(other);
        if (chosen->merits[MERIT_HOME] == 0 || !is_skeleton(other->folder))
            strings_add(&draft->warnings, "%s is graded, because %s holds only the stubs", graded,
                        shown);
        break;
    }
}

/* An expected file in a folder above student/ may be the student's real work, misplaced. */
static bool is_misplaced(const struct choice *choice, const char *path)
{
    const char *folder = choice->candidates.items[0].folder;
    const char *name = name_last_part(path);
    return name_lies_in_student(folder) && !text_starts_with(path, folder) &&
           strncmp(path, folder, (size_t)(name - path)) == 0 &&
           draft_find(choice->stubs, name) != NULL;
}

/* What could not be read may hold the work that was not found. */
static void tell_of_unread(const struct choice *choice, struct draft *draft)
{
    const struct listing *listing = choice->listing;
    const struct candidate *chosen = choice->candidates.items;
    bool is_unworked = chosen->worked.count == 0;
    bool lacks_work = is_unworked;
    ARRAY_FOR_EACH (source, &draft->sources)
        lacks_work |= source->is_missing && !source->is_dropped;
    for (size_t i = 0; i < listing->problems.count; i++)
        if (!is_left_in_build(listing->archives.items[i]))
            strings_add(lacks_work ? &draft->doubts : &draft->warnings, "an archive is skipped: %s",
                        listing->problems.items[i]);
    ARRAY_FOR_EACH (file, &listing->files) {
        if (file->refusal != NULL && is_unworked) {
            strings_add(&draft->doubts, "only the stubs were found, and %s", file->refusal);
        } else if (file->is_skipped) {
            strings_add(&draft->warnings, "%s", file->refusal);
        } else if (is_misplaced(choice, file->path)) {
            OWNED char *shown = charset_show(file->path);
            OWNED_SOURCE stray = source_read(name_last_part(file->path), file, choice->stubs);
            bool may_be_work = text_ends_with(stray.plain, ".h") && !stray.is_stub &&
                               !sources_agree(&stray, draft_find(draft, stray.name));
            strings_add(may_be_work ? &draft->doubts : &draft->warnings,
                        "%s lies outside student/ and is ignored", shown);
        }
    }
}

/* With no content to go by, names decide. */
static bool add_by_name(struct choice *choice, struct error *error)
{
    OWNED char *folder = NULL;
    if (!draft_find_folder(choice->listing, choice->stubs, &folder, error))
        return false;
    ARRAY_FOR_EACH (file, &choice->listing->files) {
        if (file->is_skipped || !text_starts_with(file->path, folder) ||
            name_last_part(file->path) != file->path + strlen(folder))
            continue;
        strings_add(&candidate_at(choice, file)->worked, "%s", name_last_part(file->path));
        return true;
    }
    ARRAY_FOR_EACH (file, &choice->listing->files)
        if (file->is_skipped && text_starts_with(file->path, folder))
            return fail(error, BLAME_INPUT, "%s", file->refusal);
    return fail(error, BLAME_INPUT, "it holds no .c or .h file");
}

static bool find_candidates(struct choice *choice, struct error *error)
{
    ARRAY_FOR_EACH (file, &choice->listing->files) {
        weigh_file(choice, file);
        if (choice->candidates.count > CANDIDATES_MAX)
            return fail(error, BLAME_INPUT,
                        "more than the limit of %d folders could be the one to grade",
                        CANDIDATES_MAX);
    }
    weed(choice);
    return choice->candidates.count > 0 || add_by_name(choice, error);
}

bool choice_read(const struct listing *listing, const struct draft *stubs, struct draft *draft,
                 struct error *error)
{
    struct choice choice = {.listing = listing, .stubs = stubs};
    bool ok = find_candidates(&choice, error) && choice.candidates.items != NULL;
    if (ok) {
        rank(&choice);
        ok = read_candidate(&choice, choice.candidates.items, draft, error);
    }
    if (ok) {
        tell_of_others(&choice, draft);
        tell_of_unread(&choice, draft);
    }
    ARRAY_FOR_EACH (candidate, &choice.candidates)
        candidate_free(candidate);
    free(choice.candidates.items);
    return ok;
}
