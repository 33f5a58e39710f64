#include "course/store/merge.h"

#include "base/files.h"
#include "base/text.h"
#include "course/store/graded_sources.h"
#include "course/store/store.h"
#include "course/summary.h"
#include "intake/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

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

/* An earlier release listed no checksums, but its results tell what the code was. */
static bool check_code(const char *path, const char *key, const struct results *results,
                       struct error *error)
{
    OWNED char *code = format_string("%s/staff/%s/student", path, key);
    return !results->has_hashes || !folder_exists(code) ||
           digests_agree(graded_sources_hash(code), results->hashes.submission) ||
           fail(error, BLAME_INPUT, "%s is not the code that was graded; run that shard again",
                code);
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
        if (manifest->files.count == 0 && !check_code(path, row->key, &results, error))
            return false;
        if (row->has_score && results.student.score != row->score)
            return fail(error, BLAME_INPUT,
                        "%s/staff/" MANIFEST_NAME " and the results of %s differ in the score, so "
                        "one is damaged; run that shard again",
                        path, row->key);
    }
    return true;
}

/* A merge makes its own tables, so only the students' files must be whole. */
static bool check_files(const struct manifest *manifest, const char *path, struct error *error)
{
    OWNED_INVENTORY damaged = {0};
    bool is_whole = true;
    if (!inventory_find_damage(path, &manifest->files, &damaged, error))
        return false;
    ARRAY_FOR_EACH (file, &damaged) {
        repair_warn("%s/%s is %s", path, file->path,
                    file->is_missing ? "missing" : "damaged or was edited");
        is_whole &= strchr(file->path, '/') == NULL;
    }
    if (manifest->finished && manifest->files.count == 0)
        repair_warn("%s is from an earlier pagelab, which checked neither its cache nor its files, "
                    "and did not record its rubric; to be sure of the grades, run the shards again",
                    path);
    return is_whole || fail(error, BLAME_INPUT,
                            "%s has damaged files; run that shard again, which mends them", path);
}

static bool add_shard(shard_list *found, const char *path, struct error *error)
{
    OWNED_MANIFEST manifest = {0};
    if (!store_read_manifest(path, &manifest, error))
        return fail_within(error, "run the shard in %s again", path);
    if (!check_results(&manifest, path, error) || !check_files(&manifest, path, error))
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
        OWNED char *staff = store_staff_folder(path, "");
        if (folder_exists(staff) && !is_same_folder(path, folder) && !add_shard(found, path, error))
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
    bool ok = entry->kind == ENTRY_FOLDER || text_ends_with(name, DAMAGED_SUFFIX) ||
              text_ends_with(name, ".partial") ||
              (entry_read(entry, FILE_BYTES_MAX, &bytes, error) &&
               store_save(folder, name, &bytes, error));
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

static bool copy_folder(const char *from, char *to, struct error *error)
{
    struct walk walk = {.visit = copy_entry, .context = to, .entries_max = FILES_MAX};
    return walk_container(&(struct container){.path = from}, &walk, error) ||
           fail_within(error, "cannot copy %s", from);
}

/* An appeal may need the code that an earlier run has graded, so other code does not replace it. */
static bool keep_code(const char *staff_from, const char *staff_to, struct error *error)
{
    OWNED char *new = format_string("%s/student", staff_from);
    OWNED char *old = format_string("%s/student", staff_to);
    OWNED char *earlier = format_string("%s/" STORE_EARLIER, staff_to);
    struct digest hash = graded_sources_hash(old);
    return !folder_exists(old) || digests_agree(hash, graded_sources_hash(new)) ||
           graded_sources_move(old, earlier, hash, error);
}

/* What only the target has stays there. */
static bool copy_student(const char *shard, const char *folder, const struct row *row,
                         struct error *error)
{
    const char *key = row->key;
    OWNED char *staff_from = store_staff_folder(shard, key);
    OWNED char *staff_to = store_staff_folder(folder, key);
    OWNED char *reports_from = store_student_folder(shard, key);
    OWNED char *reports_to = store_student_folder(folder, key);
    if (!row->has_score && !folder_exists(staff_from))
        return true;
    return keep_code(staff_from, staff_to, error) && copy_folder(staff_from, staff_to, error) &&
           (!row->has_score || copy_folder(reports_from, reports_to, error));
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
    merged->regrades = MAX(merged->regrades, regrades);
    ARRAY_FOR_EACH (shard, found) {
        merged->regrades = MAX(merged->regrades, shard->manifest.regrades);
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
