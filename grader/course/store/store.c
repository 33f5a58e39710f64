#include "course/store/store.h"

#include "base/files.h"
#include "base/record.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME ".lock"
#define MANIFEST_LIMIT ((size_t)256 << 20)

char *store_staff_folder(const char *folder, const char *key)
{
    return format_string("%s/staff/%s", folder, key);
}

char *store_student_folder(const char *folder, const char *key)
{
    return format_string("%s/students/%s", folder, key);
}

struct strings store_list(const char *glob, const char *format, ...)
{
    OWNED char *path = FORMATTED(format);
    struct strings names = {0};
    struct error ignored;
    folder_list(path, glob, &names, &ignored);
    return names;
}

bool store_has_manifest(const char *folder)
{
    OWNED char *path = store_staff_folder(folder, MANIFEST_NAME);
    return file_exists(path);
}

bool store_read_results(const char *folder, const char *key, struct results *results,
                        struct error *error)
{
    OWNED char *path = format_string("%s/staff/%s/results.json", folder, key);
    return record_load(results_fields, path, results, error);
}

bool store_find_results(const char *folder, const char *key, struct digest submission,
                        struct results *results)
{
    static const char *const places[] = {".", STORE_EARLIER};
    struct error ignored; /* store_open has named damaged results, and they are made again */
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        OWNED char *place = format_string("%s/staff/%s/%s", folder, key, places[i]);
        OWNED_STRINGS names = store_list("*.json", "%s", place);
        for (size_t left = names.count; left-- > 0;) {
            OWNED char *path = format_string("%s/%s", place, names.items[left]);
            if (record_load(results_fields, path, results, &ignored) &&
                digests_agree(results->hashes.submission, submission))
                return true;
            results_free(results);
        }
    }
    return false;
}

bool store_read_runs(const char *folder, const char *key, struct digest submission,
                     struct runs *runs)
{
    OWNED char *path =
        format_string("%s/staff/%s/" STORE_RUNS "/%.16s.json", folder, key, submission.hex);
    struct error ignored; /* as above */
    if (record_load(runs_fields, path, runs, &ignored))
        return true;
    runs_free(runs);
    return false;
}

bool store_save_runs(const char *folder, const char *key, struct digest submission,
                     const struct runs *runs, struct error *error)
{
    OWNED char *place = format_string("%s/staff/%s/" STORE_RUNS, folder, key);
    OWNED char *name = format_string("%.16s.json", submission.hex);
    OWNED_BUFFER text = {0};
    record_write(runs_fields, runs, true, &text);
    return store_save(place, name, &text, error);
}

/* Where a manifest does not name the chosen tests, any student's results do. */
static void infer_chosen(const char *folder, struct manifest *manifest)
{
    OWNED_STRINGS keys = store_list("*", "%s/staff", folder);
    struct error ignored;
    for (size_t i = 0; i < keys.count && manifest->chosen.count == 0; i++) {
        OWNED_RESULTS results = {0};
        if (store_read_results(folder, keys.items[i], &results, &ignored) &&
            digests_agree(results.basis, manifest->basis))
            ARRAY_FOR_EACH (test, &results.tests)
                strings_add(&manifest->chosen, "%s", test->name);
    }
    strings_add_all(&manifest->imported, &manifest->chosen);
    manifest->names_tests = true;
}

bool store_read_manifest(const char *folder, struct manifest *manifest, struct error *error)
{
    OWNED char *path = store_staff_folder(folder, MANIFEST_NAME);
    if (!record_load(manifest_fields, path, manifest, error))
        return false;
    if (manifest->shard.number == 0 || manifest->shard.number > manifest->shard.count)
        return fail(error, BLAME_INPUT, "%s is damaged: shard must be from 1 to shards", path);
    ARRAY_FOR_EACH (row, &manifest->students) {
        bool needs_score = row_is_settled(row);
        const char *wrong =
            strspn(row->key, ".") > 0 || row->key[0] == '\0' || strchr(row->key, '/') != NULL
                ? "key must name a folder"
            : row->status == ROW_OPEN        ? "status is empty"
            : needs_score && !row->has_score ? "score is missing"
                                             : NULL;
        if (wrong != NULL)
            return fail(error, BLAME_INPUT, "%s is damaged: students[%td].%s", path,
                        row - manifest->students.items, wrong);
    }
    if (!manifest->names_tests)
        infer_chosen(folder, manifest);
    return true;
}

/* What a writer that was killed has left of its next version of the file. */
static void remove_partial(const char *folder, const char *name)
{
    OWNED char *glob = format_string("%s.[0-9]*.partial", name);
    OWNED_STRINGS partials = store_list(glob, "%s", folder);
    ARRAY_FOR_EACH (partial, &partials) {
        OWNED char *path = format_string("%s/%s", folder, *partial);
        unlink(path);
    }
}

bool store_save(const char *folder, const char *name, const struct buffer *bytes,
                struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED_BUFFER old = {0};
    struct error ignored;
    remove_partial(folder, name);
    if (file_read(path, bytes->size, &old, &ignored) && old.size == bytes->size &&
        memcmp(buffer_text(&old), buffer_text(bytes), old.size) == 0)
        return true;
    return file_save(path, bytes->data, bytes->size, error);
}

/* The lock file is the first that a batch makes. Without one, such files are somebody else's. */
static bool check_ownership(const char *folder, const char *lock, struct error *error)
{
    if (file_exists(lock) || store_has_manifest(folder))
        return true;
    OWNED_STRINGS names = {0};
    strings_add_all(&names, &(struct strings){(char *[]){"staff", "students", "grades.csv",
                                                         "class.html", "changes.csv"},
                                              .count = 5});
    for (size_t i = 0; platforms[i] != NULL; i++)
        if (platforms[i]->import.add_row != NULL)
            strings_add(&names, "%s.csv", platforms[i]->name);
    ARRAY_FOR_EACH (name, &names) {
        OWNED char *path = format_string("%s/%s", folder, *name);
        if (access(path, F_OK) == 0)
            return fail(error, BLAME_INPUT,
                        "%s is not from pagelab, and would be overwritten; choose another --out",
                        path);
    }
    return true;
}

/* A record lock ends with this process, however that ends, and no worker inherits it. */
static bool take_lock(struct store *store, const char *path, struct error *error)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_errno(error, BLAME_HOST, "cannot write %s", path);
    store->lock = descriptor + 1;
    if (fcntl(descriptor, F_SETLK, &whole) == 0)
        return true;
    if (errno == EACCES || errno == EAGAIN)
        return fail(error, BLAME_INPUT, "another pagelab is writing to %s", store->folder);
    return errno == ENOSYS /* a cluster's file system may have no locks */ ||
           fail_errno(error, BLAME_HOST, "cannot lock %s", path);
}

/*
 * Works out from the results what a lost manifest said. The import files are taken to count every
 * test that has a verdict, so that a run of fewer tests does not overwrite them.
 */
static bool recover_manifest(const char *folder, struct manifest *earlier, struct error *error)
{
    OWNED char *staff = format_string("%s/staff", folder);
    OWNED_STRINGS keys = store_list("*", "%s", staff);
    struct error ignored;
    if (keys.count > 0)
        repair_warn("%s/" MANIFEST_NAME " is damaged or missing; pagelab makes it again", staff);
    ARRAY_FOR_EACH (key, &keys) {
        OWNED_RESULTS results = {0};
        OWNED_STRINGS replaced = store_list("*.json", "%s/%s/" STORE_EARLIER, staff, *key);
        ARRAY_FOR_EACH (name, &replaced)
            earlier->regrades = MAX(earlier->regrades, strtoull(*name, NULL, 10));
        if (!store_read_results(folder, *key, &results, &ignored))
            continue;
        if (results.has_hashes && results.seed != earlier->seed)
            return fail(error, BLAME_HOST,
                        "%s/%s/results.json is of another seed; give the seed in that file, or "
                        "choose another --out",
                        staff, *key);
        if (results.tests.count + results.unchosen.count <= earlier->imported.count)
            continue;
        strings_free(&earlier->imported);
        ARRAY_FOR_EACH (test, &results.tests)
            strings_add(&earlier->imported, "%s", test->name);
        ARRAY_FOR_EACH (test, &results.unchosen)
            strings_add(&earlier->imported, "%s", test->name);
    }
    return true;
}

/* A manifest that cannot be read just now, or that a newer pagelab wrote, is not damaged. */
static bool read_earlier(const char *folder, struct manifest *earlier, struct error *error)
{
    static const struct field format_fields[] = {
        {"format", 0, sizeof(uint64_t), .kind = FIELD_COUNT}, {0}};
    OWNED char *path = store_staff_folder(folder, MANIFEST_NAME);
    OWNED_MANIFEST stored = {0};
    OWNED_BUFFER text = {0};
    uint64_t format = 0;
    struct error ignored;
    if (store_read_manifest(folder, &stored, error)) {
        *earlier = TAKE(stored);
        return true;
    }
    if (file_exists(path) &&
        (error->blame == BLAME_HOST || !file_read(path, MANIFEST_LIMIT, &text, error)))
        return false;
    record_parse(format_fields, &text, path, &format, &ignored);
    return format <= MANIFEST_FORMAT && recover_manifest(folder, earlier, error);
}

static bool check_sequel(struct store *store, struct manifest *manifest, struct error *error)
{
    const char *folder = store->folder;
    OWNED_MANIFEST earlier = {.seed = manifest->seed, .shard = manifest->shard};
    if (!read_earlier(folder, &earlier, error))
        return false;
    store->repair.expected = TAKE(earlier.files);
    if (earlier.seed != manifest->seed)
        return fail(error, BLAME_INPUT,
                    "%s was graded with another seed; give the one in %s/staff/" MANIFEST_NAME
                    ", or choose another --out",
                    folder, folder);
    manifest->regrades = earlier.regrades;
    strings_free(&manifest->imported);
    strings_add_all(&manifest->imported, !manifest->whole && earlier.imported.count > 0
                                             ? &earlier.imported
                                             : &manifest->chosen);
    uint64_t shard = earlier.shard.number;
    uint64_t shards = earlier.shard.count;
    if (shard == manifest->shard.number && shards == manifest->shard.count)
        return true;
    OWNED char *held = shards == 1 ? copy_string("a whole class")
                                   : format_string("shard %" PRIu64 "/%" PRIu64, shard, shards);
    return fail(error, BLAME_INPUT, "%s holds %s; each shard needs an --out of its own", folder,
                held);
}

bool store_save_manifest(const struct store *store, struct manifest *manifest, bool finished,
                         struct error *error)
{
    OWNED char *staff = format_string("%s/staff", store->folder);
    OWNED_BUFFER text = {0};
    /* It holds the seed and everybody's code: neither other users nor the sandbox may enter. */
    if (mkdir(staff, 0770) != 0 && errno != EEXIST)
        return fail_errno(error, BLAME_HOST, "cannot create the folder %s", staff);
    manifest->finished = finished;
    inventory_free(&manifest->files);
    if (finished && !inventory_take(store->folder, &manifest->files, error))
        return false;
    OWNED_STRINGS left = {0};
    if (finished)
        repair_end(store->folder, &store->repair, &manifest->files, &left);
    record_write(manifest_fields, manifest, true, &text);
    return store_save(staff, MANIFEST_NAME, &text, error) && name_sync(staff, error) &&
           (left.count == 0 ||
            fail(error, BLAME_HOST,
                 "%s is damaged, and this run cannot make it again; restore it from a backup, or "
                 "move it out of %s",
                 left.items[0], store->folder));
}

bool store_open(const char *folder, struct manifest *manifest, struct store *store,
                struct error *error)
{
    *store = (struct store){.folder = folder};
    OWNED char *lock = format_string("%s/" LOCK_NAME, folder);
    if (folder[0] == '\0' || file_exists(folder))
        return fail(error, BLAME_INPUT, "--out must name a folder, not \"%s\"", folder);
    return folder_save(folder, error) && check_ownership(folder, lock, error) &&
           take_lock(store, lock, error) && check_sequel(store, manifest, error) &&
           repair_begin(folder, &store->repair, error) &&
           store_save_manifest(store, manifest, false, error);
}

void store_close(struct store *store)
{
    if (store->lock > 0)
        close(store->lock - 1);
    repair_free(&store->repair);
}
