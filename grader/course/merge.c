#include "course/merge.h"

#include "base/files.h"
#include "course/store.h"
#include "course/summary.h"
#include "intake/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FILE_BYTES_MAX ((size_t)256 << 20)
#define FILES_MAX 10000

struct shard_folder {
    char *path;
    struct manifest manifest;
};

typedef ARRAY(struct shard_folder) shard_list;

static bool is_same_folder(const char *one, const char *other)
{
    OWNED char *first = realpath(one, NULL);
    OWNED char *second = realpath(other, NULL);
    return first != NULL && second != NULL && strcmp(first, second) == 0;
}

/* A shard's folder may have been put together from several runs. */
static bool check_results(const struct manifest *manifest, const char *path, struct error *error)
{
    ARRAY_FOR_EACH (row, &manifest->students) {
        OWNED_RESULTS results = {0};
        if (row->has_score && !store_read_results(path, row->key, &results, error))
            return false;
        if (row->has_score && !digests_agree(results.basis, manifest->basis))
            return fail(error, BLAME_INPUT,
                        "%s holds results of %s from other tests or tools; run that shard again",
                        path, row->key);
    }
    return true;
}

static bool add_shard(shard_list *found, const char *path, struct error *error)
{
    OWNED_MANIFEST manifest = {0};
    if (!store_read_manifest(path, &manifest, error) || !check_results(&manifest, path, error))
        return false;
    ARRAY_FOR_EACH (other, found) {
        const char *difference = manifest_difference(&other->manifest, &manifest);
        if (difference != NULL)
            return fail(error, BLAME_INPUT, "%s and %s differ in their %s", other->path, path,
                        difference);
        if (other->manifest.shard.number == manifest.shard.number)
            return fail(error, BLAME_INPUT, "%s and %s both hold shard %" PRIu64, other->path, path,
                        manifest.shard.number);
    }
    ARRAY_PUSH(found, (struct shard_folder){copy_string(path), TAKE(manifest)});
    return true;
}

static bool check_complete(const shard_list *found, const char *shards, struct error *error)
{
    uint64_t count = found->count > 0 ? found->items[0].manifest.shard.count : 0;
    if (count == 0 || count > SHARDS_MAX)
        return fail(error, BLAME_INPUT, "no folder in %s is the --out of a shard", shards);
    OWNED_BUFFER lacking = {0};
    for (uint64_t number = 1; number <= count; number++) {
        bool is_finished = false;
        ARRAY_FOR_EACH (shard, found)
            is_finished |= shard->manifest.shard.number == number && shard->manifest.finished;
        if (!is_finished)
            buffer_format(&lacking, " %" PRIu64 "/%" PRIu64, number, count);
    }
    return lacking.size == 0 ||
           fail(error, BLAME_INPUT, "these shards are missing from %s, or unfinished:%s", shards,
                lacking.data);
}

static bool find_shards(const char *shards, const char *folder, shard_list *found,
                        struct error *error)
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

static bool copy_student(const char *shard, const char *folder, const struct row *row,
                         struct error *error)
{
    const char *key = row->key;
    OWNED char *staff_from = store_staff_folder(shard, key);
    OWNED char *staff_to = store_staff_folder(folder, key);
    OWNED char *reports_from = store_student_folder(shard, key);
    OWNED char *reports_to = store_student_folder(folder, key);
    if (!row->has_score)
        return !folder_exists(staff_from) || replace_folder(staff_from, staff_to, error);
    return replace_folder(staff_from, staff_to, error) &&
           replace_folder(reports_from, reports_to, error);
}

static int compare_rows(const void *left, const void *right)
{
    return strcmp(((const struct row *)left)->key, ((const struct row *)right)->key);
}

static bool join(shard_list *found, const char *folder, const char *home, struct manifest *merged,
                 struct error *error)
{
    struct manifest *first = &found->items[0].manifest;
    *merged = TAKE(*first);
    first->students = TAKE(merged->students);
    merged->shard = (struct shard){1, 1};
    ARRAY_FOR_EACH (shard, found) /* one with no students may not know them */
        if (merged->chosen.count == 0)
            strings_add_all(&merged->chosen, &shard->manifest.chosen);
    OWNED_STORE store = {0};
    uint64_t regrades = merged->regrades;
    bool ok = store_open(folder, merged, &store, error);
    merged->regrades = regrades;
    ARRAY_FOR_EACH (shard, found) {
        if (shard->manifest.regrades > merged->regrades)
            merged->regrades = shard->manifest.regrades;
        ARRAY_FOR_EACH (row, &shard->manifest.students) {
            ok = ok && copy_student(shard->path, folder, row, error);
            ARRAY_PUSH(&merged->students, TAKE(*row));
        }
    }
    if (merged->students.count > 1)
        qsort(merged->students.items, merged->students.count, sizeof(struct row), compare_rows);
    return ok && summary_write(folder, home, merged, error) &&
           store_save_manifest(&store, merged, true, error);
}

bool merge_run(const char *shards, const char *folder, const char *home, struct manifest *merged,
               struct error *error)
{
    shard_list found = {0};
    bool ok = find_shards(shards, folder, &found, error) && found.count > 0 &&
              join(&found, folder, home, merged, error);
    ARRAY_FOR_EACH (shard, &found) {
        free(shard->path);
        manifest_free(&shard->manifest);
    }
    free(found.items);
    return ok;
}
