#include "intake/submission.h"

#include "base/files.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

bool sources_read(const char *home, const char *folder, const char *glob,
                  struct submission *sources, struct error *error)
{
    OWNED char *whole = format_string("%s/%s", home, folder);
    OWNED_STRINGS names = {0};
    bool ok = folder_list(whole, glob, &names, error);
    for (size_t i = 0; ok && i < names.count; i++) {
        OWNED char *path = format_string("%s/%s", whole, names.items[i]);
        struct source_file file = {
            .name = format_string("%s%s%s", folder, folder[0] != '\0' ? "/" : "", names.items[i])};
        ok = text_read(path, INTAKE_SOURCE_BYTES_MAX, &file.text, error);
        ARRAY_PUSH(&sources->files, file);
    }
    if (!ok)
        error->blame = BLAME_HOST;
    return ok;
}

bool sources_write(const struct submission *sources, const char *folder, const char *prefix,
                   struct error *error)
{
    ARRAY_FOR_EACH (file, &sources->files) {
        OWNED char *path = format_string("%s/%s%s", folder, prefix, file->name);
        OWNED char *parent = format_string("%.*s", (int)(strrchr(path, '/') - path), path);
        if ((!folder_exists(parent) && !folder_create(parent, error)) ||
            !file_write(path, file->text.data, file->text.size, error))
            return false;
    }
    return true;
}

const struct source_file *submission_find(const struct submission *submission, const char *name)
{
    ARRAY_FOR_EACH (file, &submission->files)
        if (strcasecmp(file->name, name) == 0)
            return file;
    return NULL;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const struct source_file *)left)->name,
                  ((const struct source_file *)right)->name);
}

void submission_sort(struct submission *submission)
{
    if (submission->files.count > 1)
        qsort(submission->files.items, submission->files.count, sizeof(struct source_file),
              compare_names);
}

struct digest submission_hash(const struct submission *submission)
{
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (file, &submission->files) {
        hasher_add_text(&hasher, file->name);
        hasher_add(&hasher, file->text.data, file->text.size);
    }
    return hasher_finish(&hasher);
}

struct digest sources_context(const struct submission *submission)
{
    struct hasher hasher = hasher_start();
    ARRAY_FOR_EACH (file, &submission->files) {
        const char *text = buffer_text(&file->text);
        if (strcasestr(text, ".c\"") != NULL || strcasestr(text, ".c>") != NULL)
            return submission_hash(submission);
        if (text_ends_with(file->name, ".h")) {
            hasher_add_text(&hasher, file->name);
            hasher_add_text(&hasher, text);
        }
    }
    return hasher_finish(&hasher);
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
