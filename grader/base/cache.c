#include "base/cache.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HASH_DIGITS = 24, BLOCK_SIZE = 512 };

/* A file, or a folder whose files are of use only together. */
struct entry {
    char *path;
    uint64_t size;
    int64_t last_use;
};

/* The lock file also holds the size of the cache, as of the time that it was written. */
static int lock(const char *cache, int operation)
{
    OWNED char *path = format_string("%s/lock", cache);
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor < 0 || TEMP_FAILURE_RETRY(flock(descriptor, operation)) == 0)
        return descriptor;
    close(descriptor);
    return -1;
}

int cache_hold(const char *cache)
{
    return lock(cache, LOCK_SH);
}

static int64_t nanoseconds(struct timespec time)
{
    return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

static void list_paths(const char *folder, struct strings *paths)
{
    OWNED_STRINGS names = {0};
    struct error ignored;
    folder_list(folder, "*", &names, &ignored);
    ARRAY_FOR_EACH (name, &names)
        strings_add(paths, "%s/%s", folder, *name);
}

static void measure(const char *path, struct entry *entry)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return;
    int64_t on_disk = status.st_blocks * BLOCK_SIZE;
    entry->size += (uint64_t)(on_disk > status.st_size ? on_disk : status.st_size);
    if (S_ISDIR(status.st_mode)) {
        OWNED_STRINGS paths = {0};
        list_paths(path, &paths);
        ARRAY_FOR_EACH (inner, &paths)
            measure(*inner, entry);
        return;
    }
    int64_t read_at = nanoseconds(status.st_atim);
    int64_t written_at = nanoseconds(status.st_mtim);
    int64_t last_use = read_at > written_at ? read_at : written_at;
    entry->last_use = last_use > entry->last_use ? last_use : entry->last_use;
    /* Linux notes one read a day, and the first after any change, even one that changes nothing. */
    if (S_ISREG(status.st_mode) && read_at > nanoseconds(status.st_ctim))
        chmod(path, status.st_mode & ALLPERMS);
}

static int newest_first(const void *left, const void *right)
{
    const struct entry *a = left;
    const struct entry *b = right;
    return (a->last_use < b->last_use) - (a->last_use > b->last_use);
}

/* Under another name, so that a kill cannot leave half a folder to be taken for a whole one. */
static void discard(const char *path)
{
    OWNED char *doomed = format_string("%s.old", path);
    if (remove(path) != 0 && rename(path, doomed) == 0)
        folder_remove(doomed);
}

/* Returns the size that is left. */
static uint64_t trim(const struct strings *folders, uint64_t limit)
{
    OWNED_STRINGS paths = {0};
    ARRAY_FOR_EACH (folder, folders)
        list_paths(*folder, &paths);
    OWNED struct entry *entries = allocate((paths.count + 1) * sizeof *entries);
    uint64_t size = 0;
    for (size_t i = 0; i < paths.count; i++) {
        entries[i].path = paths.items[i];
        measure(paths.items[i], &entries[i]);
        size += entries[i].size;
    }
    qsort(entries, paths.count, sizeof *entries, newest_first);
    for (size_t i = paths.count; i > 0 && size > limit; i--) {
        discard(entries[i - 1].path);
        size -= entries[i - 1].size;
    }
    ARRAY_FOR_EACH (folder, folders)
        rmdir(*folder);
    return size;
}

/* Only ours, since a setting may point at a folder with other files. Returns the latest change. */
static int64_t find_folders(const char *cache, struct strings *folders)
{
    OWNED_STRINGS paths = {0};
    int64_t latest = 0;
    list_paths(cache, &paths);
    ARRAY_FOR_EACH (path, &paths) {
        const char *name = strrchr(*path, '/') + 1;
        struct stat status;
        if (strlen(name) != HASH_DIGITS || strspn(name, "0123456789abcdef") != HASH_DIGITS ||
            lstat(*path, &status) != 0 || !S_ISDIR(status.st_mode))
            continue;
        strings_add(folders, "%s", *path);
        latest = nanoseconds(status.st_mtim) > latest ? nanoseconds(status.st_mtim) : latest;
    }
    return latest;
}

void cache_trim(const char *cache, uint64_t limit)
{
    int descriptor = lock(cache, LOCK_EX | LOCK_NB);
    if (descriptor < 0)
        return;
    OWNED_STRINGS folders = {0};
    int64_t changed_at = find_folders(cache, &folders);
    struct stat status;
    uint64_t size;
    if (fstat(descriptor, &status) != 0 || changed_at >= nanoseconds(status.st_mtim) ||
        pread(descriptor, &size, sizeof size, 0) != sizeof size || size > limit) {
        size = trim(&folders, limit);
        TEMP_FAILURE_RETRY(pwrite(descriptor, &size, sizeof size, 0));
    }
    close(descriptor);
}
