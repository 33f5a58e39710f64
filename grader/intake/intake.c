#include "intake/intake.h"

#include "base/files.h"
#include "base/text.h"
#include "intake/includes.h"
#include "intake/listing.h"
#include "intake/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct assembly {
    const char *folder; /* the student's, within the listing */
    const char *stub_folder;
    const struct strings *stubs; /* their names */
    const struct strings *sent;  /* the names in `folder`, as they were sent */
    struct submission *submission;
    struct error *error;
};

static bool blame_stubs(struct error *error)
{
    error->blame = BLAME_HOST;
    return fail_within(error, "the skeleton's stubs");
}

/* Adds the names in the student's folder, and fails on the first that cannot be taken. */
static bool list_sent(const struct listing *listing, const char *folder, struct strings *sent,
                      struct error *error)
{
    for (size_t i = 0; i < listing->files.count; i++) {
        const struct listed_file *file = &listing->files.items[i];
        if (!text_starts_with(file->path, folder))
            continue;
        if (file->refusal != NULL)
            return fail(error, BLAME_INPUT, "%s", file->refusal);
        const char *name = file->path + strlen(folder);
        const char *problem = name_problem(name);
        if (problem != NULL)
            return entry_refuse(file->path, problem, error);
        const char *twin = name_find(sent, name);
        if (twin != NULL)
            return fail(error, BLAME_INPUT, "%s and %s count as the same file; keep only one", twin,
                        name);
        if (sent->count == INTAKE_SOURCES_MAX)
            return fail(error, BLAME_INPUT, "it holds more than the limit of %d .c and .h files",
                        INTAKE_SOURCES_MAX);
        strings_add(sent, "%s", name);
    }
    return true;
}

/* Compiled beside its original, a spare copy would define everything twice. */
static bool is_spare_copy(const struct assembly *assembly, const char *name)
{
    for (size_t i = 0; i < assembly->sent->count; i++)
        if (name_is_copy_of(name, assembly->sent->items[i]))
            return true;
    return false;
}

static char *proper_name(const struct assembly *assembly, const char *name)
{
    const char *stub = name_find(assembly->stubs, name);
    char *proper = copy_string(stub != NULL ? stub : name);
    char *extension = proper + strlen(proper) - 1;
    *extension = (char)tolower(*extension); /* gcc takes .C and .H for C++ */
    return proper;
}

static bool add_sent(struct assembly *assembly, const struct listed_file *file)
{
    const char *name = file->path + strlen(assembly->folder);
    if (is_spare_copy(assembly, name)) {
        strings_add(&assembly->submission->warnings, "%s looks like a spare copy and is ignored",
                    name);
        return true;
    }
    struct source_file source = {.name = proper_name(assembly, name)};
    buffer_add(&source.text, file->bytes.data, file->bytes.size);
    bool ok =
        text_decode(&source.text, assembly->error) || fail_within(assembly->error, "%s", name);
    ARRAY_PUSH(&assembly->submission->files, source);
    return ok;
}

/* An expected file in a folder above student/ may be the student's real work, misplaced. */
static void warn_if_misplaced(struct assembly *assembly, const char *path)
{
    const char *name = name_last_part(path);
    if (strncmp(path, assembly->folder, (size_t)(name - path)) != 0 ||
        name_find(assembly->stubs, name) == NULL)
        return;
    OWNED char *shown = entry_show(path);
    strings_add(&assembly->submission->warnings, "%s lies outside student/ and is ignored", shown);
}

static bool read_stub(const struct assembly *assembly, const char *name, struct buffer *text,
                      struct error *error)
{
    OWNED char *path = format_string("%s/%s", assembly->stub_folder, name);
    return text_read(path, INTAKE_SOURCE_BYTES_MAX, text, error);
}

/* So may a handout's stub that was edited. */
static void warn_if_edited(struct assembly *assembly, const struct listed_file *file)
{
    const char *name = name_find(assembly->stubs, name_last_part(file->path));
    OWNED_BUFFER stub = {0};
    OWNED_BUFFER sent = {0};
    struct error ignored;
    buffer_add(&sent, file->bytes.data, file->bytes.size);
    if (name != NULL && read_stub(assembly, name, &stub, &ignored) &&
        text_decode(&sent, &ignored) && strcmp(buffer_text(&stub), buffer_text(&sent)) != 0)
        strings_add(&assembly->submission->warnings,
                    "skeleton/student/%s was changed, but only student/%s is graded", name, name);
}

/* And files that are missing may lie in an archive beside those that are there. */
static void warn_of_archives(struct assembly *assembly, const struct strings *archives)
{
    for (size_t i = 0; i < archives->count; i++) {
        OWNED char *shown = entry_show(archives->items[i]);
        strings_add(&assembly->submission->warnings,
                    "%s is not opened, because sources were sent beside it", shown);
    }
}

static bool add_stub(struct assembly *assembly, const char *name)
{
    struct source_file source = {.name = copy_string(name)};
    bool ok = read_stub(assembly, name, &source.text, assembly->error);
    ARRAY_PUSH(&assembly->submission->files, source);
    strings_add(&assembly->submission->warnings, "%s is missing, so its stub is used", name);
    return ok || blame_stubs(assembly->error);
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const struct source_file *)left)->name,
                  ((const struct source_file *)right)->name);
}

static bool assemble(struct assembly *assembly, const struct listing *listing)
{
    for (size_t i = 0; i < listing->files.count; i++) {
        const struct listed_file *file = &listing->files.items[i];
        if (listing_is_handout_stub(file->path, assembly->folder))
            warn_if_edited(assembly, file);
        else if (!text_starts_with(file->path, assembly->folder))
            warn_if_misplaced(assembly, file->path);
        else if (!add_sent(assembly, file))
            return false;
    }
    struct submission *submission = assembly->submission;
    size_t sent_count = submission->files.count;
    for (size_t i = 0; i < assembly->stubs->count; i++) {
        const char *name = assembly->stubs->items[i];
        if (name_find(assembly->sent, name) == NULL && !add_stub(assembly, name))
            return false;
    }
    if (submission->files.count > sent_count)
        warn_of_archives(assembly, &listing->archives);
    if (submission->files.count > 1)
        qsort(submission->files.items, submission->files.count, sizeof(struct source_file),
              compare_names);
    strings_sort(&submission->warnings); /* the order of an archive must not show */
    includes_respell(submission);
    return true;
}

bool intake_from_listing(const struct listing *listing, const char *stub_folder,
                         struct submission *submission, struct error *error)
{
    *submission = (struct submission){0};
    OWNED_STRINGS stubs = {0};
    if (!folder_list(stub_folder, "*.[ch]", &stubs, error))
        return blame_stubs(error);
    OWNED char *folder = NULL;
    OWNED_STRINGS sent = {0};
    if (!listing_find_folder(listing, &stubs, &folder, error) ||
        !list_sent(listing, folder, &sent, error))
        return false;
    struct assembly assembly = {folder, stub_folder, &stubs, &sent, submission, error};
    if (assemble(&assembly, listing))
        return true;
    submission_free(submission);
    return false;
}

bool intake_read(const char *path, const char *stub_folder, struct submission *submission,
                 struct error *error)
{
    *submission = (struct submission){0};
    OWNED_LISTING listing = {0};
    if (listing_read(&(struct container){.path = path}, &listing, error) &&
        intake_from_listing(&listing, stub_folder, submission, error))
        return true;
    OWNED char *shown = entry_show(path);
    return fail_within(error, "%s", shown);
}

void submission_free(struct submission *submission)
{
    ARRAY_FOR_EACH (file, &submission->files) {
        free(file->name);
        buffer_free(&file->text);
    }
    free(submission->files.items);
    strings_free(&submission->warnings);
    free(submission->doubt);
    *submission = (struct submission){0};
}
