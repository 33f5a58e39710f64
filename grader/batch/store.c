#include "batch/store.h"

#include "base/files.h"
#include "batch/roster.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME ".lock"

char *store_staff_folder(const char *folder, const char *key)
{
    return format_string("%s/staff/%s", folder, key);
}

char *store_student_folder(const char *folder, const char *key)
{
    return format_string("%s/students/%s", folder, key);
}

bool store_has_manifest(const char *folder)
{
    OWNED char *path = store_staff_folder(folder, MANIFEST_NAME);
    return file_exists(path);
}

bool store_has_score(const json_t *row)
{
    return json_is_number(json_object_get(row, "score"));
}

bool store_has_verdicts(const json_t *row)
{
    return store_has_score(row) && !json_text_is(row, "status", "refused");
}

bool store_owns_imports(const json_t *manifest)
{
    return json_equal(json_object_get(manifest, "chosen"), json_object_get(manifest, "imported"));
}

/* A manifest need not list the chosen tests. Then any student's results do. */
static void infer_chosen(const char *folder, json_t *manifest)
{
    OWNED char *staff = store_staff_folder(folder, "");
    OWNED_STRINGS keys = {0};
    OWNED_JSON results = NULL;
    struct error ignored;
    folder_list(staff, "*", &keys, &ignored);
    for (size_t i = 0; i < keys.count; i++) {
        OWNED_JSON next = store_read_results(folder, keys.items[i], &ignored);
        if (results == NULL && json_text_is(next, "basis", json_text_at(manifest, "basis")))
            results = json_incref(next);
    }
    json_t *chosen = json_array();
    size_t index;
    json_t *test;
    json_array_foreach (json_object_get(results, "tests"), index, test)
        json_array_append(chosen, json_object_get(test, "name"));
    json_object_set_new(manifest, "chosen", chosen);
    json_object_set(manifest, "imported", chosen);
}

static bool is_sound_row(const json_t *row)
{
    const char *key = json_text_at(row, "key");
    bool has_score =
        json_text_is(row, "status", "graded") || json_text_is(row, "status", "refused");
    return key[0] != '\0' && key[0] != '.' && strchr(key, '/') == NULL &&
           (has_score
                ? store_has_score(row)
                : json_text_is(row, "status", "error") || json_text_is(row, "status", "review"));
}

json_t *store_read_manifest(const char *folder, struct error *error)
{
    OWNED char *path = store_staff_folder(folder, MANIFEST_NAME);
    OWNED_JSON manifest = json_read_file(path, error);
    if (manifest == NULL)
        return NULL;
    uint64_t format = json_count_at(manifest, "format");
    uint64_t shard = json_count_at(manifest, "shard");
    bool is_sound =
        format == STORE_FORMAT && shard > 0 && shard <= json_count_at(manifest, "shards");
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row)
        is_sound &= is_sound_row(row);
    if (is_sound && json_object_get(manifest, "chosen") == NULL)
        infer_chosen(folder, manifest);
    if (is_sound)
        return json_incref(manifest);
    fail(error, BLAME_INPUT, "%s %s", path,
         format > STORE_FORMAT ? "was written by a newer pagelab" : "is damaged");
    return NULL;
}

json_t *store_read_results(const char *folder, const char *key, struct error *error)
{
    OWNED char *own = store_staff_folder(folder, key);
    OWNED char *path = format_string("%s/results.json", own);
    return json_read_file(path, error);
}

/* What a writer that was killed has left of its next version of the file. */
static void remove_partial(const char *folder, const char *name)
{
    OWNED char *glob = format_string("%s.[0-9]*.partial", name);
    OWNED_STRINGS names = {0};
    struct error ignored;
    folder_list(folder, glob, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *path = format_string("%s/%s", folder, names.items[i]);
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
    return folder_create(folder, error) && file_write(path, bytes->data, bytes->size, error);
}

/* The lock file is the first that a batch makes. Without one, such files are somebody else's. */
static bool check_ownership(const char *folder, const char *lock, struct error *error)
{
    static const char *const names[] = {"staff",      "students",   "grades.csv",
                                        "moodle.csv", "canvas.csv", "class.html"};
    if (file_exists(lock) || store_has_manifest(folder))
        return true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        OWNED char *path = format_string("%s/%s", folder, names[i]);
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

static bool check_sequel(const char *folder, json_t *manifest, struct error *error)
{
    json_object_set(manifest, "imported", json_object_get(manifest, "chosen"));
    if (!store_has_manifest(folder))
        return true;
    OWNED_JSON earlier = store_read_manifest(folder, error);
    if (earlier == NULL)
        return false;
    if (json_count_at(earlier, "seed") != json_count_at(manifest, "seed"))
        return fail(error, BLAME_INPUT,
                    "%s was graded with another seed; give the one in %s/staff/" MANIFEST_NAME
                    ", or choose another --out",
                    folder, folder);
    if (!json_is_true(json_object_get(manifest, "whole")) &&
        json_array_size(json_object_get(earlier, "imported")) > 0)
        json_object_set(manifest, "imported", json_object_get(earlier, "imported"));
    uint64_t shard = json_count_at(earlier, "shard");
    uint64_t shards = json_count_at(earlier, "shards");
    if (shard == json_count_at(manifest, "shard") && shards == json_count_at(manifest, "shards"))
        return true;
    OWNED char *held = shards == 1 ? copy_string("a whole class")
                                   : format_string("shard %" PRIu64 "/%" PRIu64, shard, shards);
    return fail(error, BLAME_INPUT, "%s holds %s; each shard needs an --out of its own", folder,
                held);
}

static bool save_manifest(const struct store *store, json_t *manifest, bool finished,
                          struct error *error)
{
    OWNED char *staff = format_string("%s/staff", store->folder);
    OWNED_BUFFER text = {0};
    /* It holds the seed and everybody's code: neither other users nor the sandbox may enter. */
    if (mkdir(staff, 0770) != 0 && errno != EEXIST)
        return fail_errno(error, BLAME_HOST, "cannot create the folder %s", staff);
    json_object_set_new(manifest, "finished", json_boolean(finished));
    json_write(manifest, true, &text);
    return store_save(staff, MANIFEST_NAME, &text, error);
}

bool store_open(const char *folder, json_t *manifest, struct store *store, struct error *error)
{
    *store = (struct store){.folder = folder};
    OWNED char *lock = format_string("%s/" LOCK_NAME, folder);
    if (folder[0] == '\0' || file_exists(folder))
        return fail(error, BLAME_INPUT, "--out must name a folder, not \"%s\"", folder);
    return folder_create(folder, error) && check_ownership(folder, lock, error) &&
           take_lock(store, lock, error) && check_sequel(folder, manifest, error) &&
           save_manifest(store, manifest, false, error);
}

bool store_finish(const struct store *store, json_t *manifest, struct error *error)
{
    return save_manifest(store, manifest, true, error);
}

void store_close(struct store *store)
{
    if (store->lock > 0)
        close(store->lock - 1);
    store->lock = 0;
}
