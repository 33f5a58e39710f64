#include "course/store/inventory.h"

#include "base/files.h"
#include "base/record.h"
#include "base/text.h"
#include "course/platforms/platform.h"
#include "result/results.h"

#include <stdlib.h>
#include <string.h>

#define FILE_LIMIT ((size_t)256 << 20)
#define CHECKSUM_DIGITS 16
#define DEPTH_MAX 32 /* a link can lead in a circle */

const struct field stored_file_fields[] = {
    FIELD(stored_file, path), FIELD(stored_file, checksum), {0}};

static void add_if_there(const char *folder, const char *path, enum stored_kind kind,
                         inventory *files)
{
    OWNED char *whole = format_string("%s/%s", folder, path);
    if (file_exists(whole))
        ARRAY_PUSH(files, (struct stored_file){copy_string(path), .kind = kind});
}

/* The paths within the store of what one of its folders holds. A file holds nothing. */
static bool list(const char *folder, const char *path, struct strings *paths, struct error *error)
{
    OWNED char *whole = format_string("%s/%s", folder, path);
    OWNED_STRINGS names = {0};
    if (folder_exists(whole) && !folder_list(whole, "*", &names, error))
        return false;
    ARRAY_FOR_EACH (name, &names)
        strings_add(paths, "%s/%s", path, *name);
    return true;
}

/* A folder in staff/KEY/ holds results or code. Other files there are not a batch's. */
static bool add_kept(const char *folder, const char *path, unsigned depth, inventory *files,
                     struct error *error)
{
    OWNED_STRINGS paths = {0};
    bool ok = depth == DEPTH_MAX || list(folder, path, &paths, error);
    ARRAY_FOR_EACH (inner, &paths) {
        if (depth == 0 ? text_ends_with(*inner, "/results.json")
                       : depth == 1 && text_ends_with(*inner, ".json"))
            add_if_there(folder, *inner,
                         depth == 1 && text_ends_with(path, "/" STORE_RUNS) ? STORED_RUNS
                                                                            : STORED_RESULTS,
                         files);
        else if (depth > 0 && !text_ends_with(*inner, ".partial") &&
                 !text_ends_with(*inner, DAMAGED_SUFFIX))
            add_if_there(folder, *inner, STORED_SOURCE, files);
        ok = ok && add_kept(folder, *inner, depth + 1, files, error);
    }
    return ok;
}

static int compare_paths(const void *left, const void *right)
{
    return strcmp(((const struct stored_file *)left)->path,
                  ((const struct stored_file *)right)->path);
}

static bool find_files(const char *folder, inventory *files, struct error *error)
{
    add_if_there(folder, "grades.csv", STORED_TABLE, files);
    add_if_there(folder, "class.html", STORED_TABLE, files);
    add_if_there(folder, "changes.csv", STORED_CHANGES, files);
    for (size_t i = 0; platforms[i] != NULL; i++) {
        OWNED char *name = format_string("%s.csv", platforms[i]->name);
        if (platforms[i]->import.add_row != NULL)
            add_if_there(folder, name, STORED_IMPORT, files);
    }
    OWNED_STRINGS students = {0};
    OWNED_STRINGS staff = {0};
    bool ok = list(folder, "students", &students, error) && list(folder, "staff", &staff, error);
    ARRAY_FOR_EACH (own, &students) {
        OWNED char *text = format_string("%s/report.txt", *own);
        OWNED char *page = format_string("%s/report.html", *own);
        add_if_there(folder, text, STORED_REPORT, files);
        add_if_there(folder, page, STORED_REPORT, files);
    }
    ARRAY_FOR_EACH (own, &staff)
        ok = ok && add_kept(folder, *own, 0, files, error);
    if (files->count > 1)
        qsort(files->items, files->count, sizeof *files->items, compare_paths);
    return ok;
}

/* The wall clock's lines are left out of results, so that two equal batches have equal lists. */
static struct digest checksum_of(enum stored_kind kind, const struct buffer *contents)
{
    struct hasher hasher = hasher_start();
    const char *end = buffer_text(contents) + contents->size;
    for (const char *line = buffer_text(contents), *next; line < end; line = next) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        next = line_end != NULL ? line_end + 1 : end;
        if ((kind != STORED_RESULTS && kind != STORED_RUNS) ||
            !text_starts_with(line + strspn(line, " "), "\"seconds\":"))
            hasher_add(&hasher, line, (size_t)(next - line));
    }
    struct digest checksum = hasher_finish(&hasher);
    checksum.hex[CHECKSUM_DIGITS] = '\0';
    return checksum;
}

/* A file that cannot be read now may well be whole. */
static bool read_stored(const char *folder, struct stored_file *file, struct buffer *contents,
                        struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, file->path);
    if (!file_read(path, FILE_LIMIT, contents, error)) {
        error->blame = BLAME_HOST;
        return false;
    }
    file->checksum = checksum_of(file->kind, contents);
    return true;
}

bool inventory_take(const char *folder, inventory *files, struct error *error)
{
    bool ok = find_files(folder, files, error);
    ARRAY_FOR_EACH (file, files) {
        OWNED_BUFFER contents = {0};
        ok = ok && read_stored(folder, file, &contents, error);
    }
    return ok;
}

static bool has_its_form(const struct stored_file *file, const struct buffer *contents)
{
    OWNED_RESULTS results = {0};
    struct error ignored;
    if (file->kind == STORED_RUNS)
        return text_ends_with(buffer_text(contents), "\n}\n");
    if (file->kind == STORED_RESULTS)
        return record_parse(results_fields, contents, file->path, &results, &ignored);
    return file->kind == STORED_SOURCE || text_ends_with(buffer_text(contents), "\n");
}

bool inventory_find_damage(const char *folder, const inventory *expected, inventory *damaged,
                           struct error *error)
{
    OWNED_INVENTORY found = {0};
    if (!find_files(folder, &found, error))
        return false;
    ARRAY_FOR_EACH (file, expected)
        if (inventory_find(&found, file->path) == NULL)
            ARRAY_PUSH(damaged, (struct stored_file){copy_string(file->path), .is_missing = true});
    ARRAY_FOR_EACH (file, &found) {
        const struct stored_file *was = inventory_find(expected, file->path);
        OWNED_BUFFER contents = {0};
        if (!read_stored(folder, file, &contents, error))
            return false;
        if ((was != NULL && !digests_agree(was->checksum, file->checksum)) ||
            !has_its_form(file, &contents))
            ARRAY_PUSH(damaged, TAKE(*file));
    }
    return true;
}

struct stored_file *inventory_find(const inventory *files, const char *path)
{
    struct stored_file key = {.path = (char *)path};
    return files->count > 0 ? bsearch(&key, files->items, files->count, sizeof key, compare_paths)
                            : NULL;
}

void inventory_free(inventory *files)
{
    ARRAY_FOR_EACH (file, files)
        free(file->path);
    free(files->items);
    *files = (inventory){0};
}
