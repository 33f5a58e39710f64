#include "batch/merge.h"

#include "base/files.h"
#include "batch/manifest.h"
#include "batch/store.h"
#include "batch/summary.h"
#include "intake/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FILE_BYTES_MAX ((size_t)256 << 20)
#define FILES_MAX 10000

static bool is_same_folder(const char *one, const char *other)
{
    OWNED char *first = realpath(one, NULL);
    OWNED char *second = realpath(other, NULL);
    return first != NULL && second != NULL && strcmp(first, second) == 0;
}

/* A shard's folder may have been put together from several runs. */
static bool check_results(const json_t *manifest, const char *path, struct error *error)
{
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row) {
        if (!store_has_score(row))
            continue;
        OWNED_JSON results = store_read_results(path, json_text_at(row, "key"), error);
        if (results == NULL)
            return false;
        if (!json_text_is(results, "basis", json_text_at(manifest, "basis")))
            return fail(error, BLAME_INPUT,
                        "%s holds results of %s from other tests or tools; run that shard again",
                        path, json_text_at(row, "key"));
    }
    return true;
}

static bool add_shard(json_t *found, const char *path, struct error *error)
{
    OWNED_JSON manifest = store_read_manifest(path, error);
    if (manifest == NULL || !check_results(manifest, path, error))
        return false;
    json_object_set_new(manifest, "path", json_string_nocheck(path));
    size_t index;
    json_t *other;
    json_array_foreach (found, index, other) {
        const char *difference = manifest_difference(other, manifest);
        if (difference != NULL)
            return fail(error, BLAME_INPUT, "%s and %s differ in their %s",
                        json_text_at(other, "path"), path, difference);
        if (json_count_at(other, "shard") == json_count_at(manifest, "shard"))
            return fail(error, BLAME_INPUT, "%s and %s both hold shard %" PRIu64,
                        json_text_at(other, "path"), path, json_count_at(other, "shard"));
    }
    json_array_append(found, manifest);
    return true;
}

static bool is_finished(const json_t *found, uint64_t shard)
{
    size_t index;
    json_t *manifest;
    json_array_foreach (found, index, manifest)
        if (json_count_at(manifest, "shard") == shard)
            return json_is_true(json_object_get(manifest, "finished"));
    return false;
}

static bool check_complete(const json_t *found, const char *shards, struct error *error)
{
    uint64_t count = json_count_at(json_array_get(found, 0), "shards");
    if (count == 0 || count > SHARDS_MAX)
        return fail(error, BLAME_INPUT, "no folder in %s is the --out of a shard", shards);
    OWNED_BUFFER lacking = {0};
    for (uint64_t shard = 1; shard <= count; shard++)
        if (!is_finished(found, shard))
            buffer_format(&lacking, " %" PRIu64 "/%" PRIu64, shard, count);
    return lacking.size == 0 ||
           fail(error, BLAME_INPUT, "these shards are missing from %s, or unfinished:%s", shards,
                lacking.data);
}

static bool find_shards(const char *shards, const char *folder, json_t *found, struct error *error)
{
    OWNED_STRINGS names = {0};
    if (!folder_list(shards, "*", &names, error))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *path = format_string("%s/%s", shards, names.items[i]);
        if (store_has_manifest(path) && !is_same_folder(path, folder) &&
            !add_shard(found, path, error))
            return false;
    }
    return check_complete(found, shards, error);
}

static enum visit copy_entry(void *target, const struct entry *entry, struct error *error)
{
    const char *name = name_last_part(entry->path);
    OWNED char *folder =
        format_string("%s/%.*s", (const char *)target, (int)(name - entry->path), entry->path);
    OWNED_BUFFER bytes = {0};
    bool ok = entry->kind == ENTRY_FOLDER || (entry_read(entry, FILE_BYTES_MAX, &bytes, error) &&
                                              store_save(folder, name, &bytes, error));
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

static bool replace_folder(const char *from, char *to, struct error *error)
{
    struct walk walk = {.visit = copy_entry, .context = to, .entries_max = FILES_MAX};
    folder_remove(to);
    return walk_container(&(struct container){.path = from}, &walk, error) ||
           fail_within(error, "cannot copy %s", from);
}

static bool copy_student(const char *shard, const char *folder, const json_t *row,
                         struct error *error)
{
    const char *key = json_text_at(row, "key");
    OWNED char *staff_from = store_staff_folder(shard, key);
    OWNED char *staff_to = store_staff_folder(folder, key);
    OWNED char *reports_from = store_student_folder(shard, key);
    OWNED char *reports_to = store_student_folder(folder, key);
    if (!store_has_score(row))
        return !folder_exists(staff_from) || replace_folder(staff_from, staff_to, error);
    return replace_folder(staff_from, staff_to, error) &&
           replace_folder(reports_from, reports_to, error);
}

static int compare_rows(const void *left, const void *right)
{
    return strcmp(json_text_at(*(json_t *const *)left, "key"),
                  json_text_at(*(json_t *const *)right, "key"));
}

static bool copy_students(const json_t *found, const char *folder, json_t *merged,
                          struct error *error)
{
    ARRAY(json_t *) rows = {0};
    bool ok = true;
    size_t shard;
    json_t *manifest;
    json_array_foreach (found, shard, manifest) {
        size_t index;
        json_t *row;
        json_array_foreach (json_object_get(manifest, "students"), index, row) {
            ok = ok && copy_student(json_text_at(manifest, "path"), folder, row, error);
            ARRAY_PUSH(&rows, row);
        }
    }
    if (rows.count > 1)
        qsort(rows.items, rows.count, sizeof(json_t *), compare_rows);
    ARRAY_FOR_EACH (row, &rows)
        json_array_append(json_object_get(merged, "students"), *row);
    free(rows.items);
    return ok;
}

json_t *merge_run(const char *shards, const char *folder, const char *home, struct error *error)
{
    OWNED_JSON found = json_array();
    if (!find_shards(shards, folder, found, error))
        return NULL;
    OWNED_JSON merged = json_copy(json_array_get(found, 0));
    size_t index;
    json_t *shard;
    json_array_foreach (found, index, shard) /* one with no students may not know them */
        if (json_array_size(json_object_get(shard, "chosen")) > 0)
            json_object_set(merged, "chosen", json_object_get(shard, "chosen"));
    json_object_del(merged, "path");
    json_set_count(merged, "shard", 1);
    json_set_count(merged, "shards", 1);
    json_object_set_new(merged, "students", json_array());
    OWNED_STORE store = {0};
    bool ok = store_open(folder, merged, &store, error) &&
              copy_students(found, folder, merged, error) &&
              summary_write(folder, home, merged, error) && store_finish(&store, merged, error);
    return ok ? json_incref(merged) : NULL;
}
