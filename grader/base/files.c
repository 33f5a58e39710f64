#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <ftw.h>
#include <libgen.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* For the errno of a failure to read. */
static enum blame reading_blame(void)
{
    return errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == EIO || errno == ESTALE
               ? BLAME_HOST
               : BLAME_INPUT;
}

static bool read_descriptor(int descriptor, const char *path, size_t limit, struct buffer *contents,
                            struct error *error)
{
    struct stat status;
    bool too_large = fstat(descriptor, &status) == 0 && (size_t)status.st_size > limit;
    for (size_t total = 0; !too_large;) {
        char chunk[65536];
        ssize_t size = read(descriptor, chunk, sizeof chunk);
        if (size < 0)
            return fail_errno(error, reading_blame(), "cannot read %s", path);
        buffer_add(contents, chunk, (size_t)size);
        if (size == 0)
            return true;
        total += (size_t)size;
        too_large = total > limit;
    }
    return fail(error, BLAME_INPUT, "%s is larger than the limit of %zu bytes", path, limit);
}

bool file_read(const char *path, size_t limit, struct buffer *contents, struct error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, reading_blame(), "cannot read %s", path);
    bool ok = read_descriptor(descriptor, path, limit, contents, error);
    close(descriptor);
    return ok;
}

bool write_all(int descriptor, const void *bytes, size_t size)
{
    for (const char *next = bytes; size > 0;) {
        ssize_t written = TEMP_FAILURE_RETRY(write(descriptor, next, size));
        if (written <= 0)
            return false;
        next += written;
        size -= (size_t)written;
    }
    return true;
}

/* Some file systems cannot sync at all, and say so with EINVAL. */
static bool sync_descriptor(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL;
}

/* A folder that we may not read cannot be synced. */
bool name_sync(const char *path, struct error *error)
{
    OWNED char *copy = copy_string(path);
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = (folder >= 0 ? sync_descriptor(folder) : errno == EACCES) ||
              fail_errno(error, BLAME_HOST, "cannot write %s", path);
    if (folder >= 0)
        close(folder);
    return ok;
}

static bool replace(const char *path, const void *bytes, size_t size, bool syncs,
                    struct error *error)
{
    OWNED char *partial = format_string("%s.%d.partial", path, (int)getpid());
    int descriptor = open(partial, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0)
        return fail_errno(error, BLAME_HOST, "cannot write %s", path);
    bool written = write_all(descriptor, bytes, size) && (!syncs || sync_descriptor(descriptor));
    if (close(descriptor) == 0 && written && rename(partial, path) == 0)
        return !syncs || name_sync(path, error);
    fail_errno(error, BLAME_HOST, "cannot write %s", path);
    unlink(partial);
    return false;
}

bool file_write(const char *path, const void *bytes, size_t size, struct error *error)
{
    return replace(path, bytes, size, false, error);
}

/* Creates each folder that a slash follows in the path. */
static bool create_parents(const char *path, bool syncs, struct error *error)
{
    OWNED char *prefix = copy_string(path);
    for (char *slash = strchr(prefix + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        bool is_new = mkdir(prefix, 0777) == 0;
        if (!is_new && !folder_exists(prefix))
            return fail_errno(error, BLAME_HOST, "cannot create the folder %s", prefix);
        if (is_new && syncs && !name_sync(prefix, error))
            return false;
        *slash = '/';
    }
    return true;
}

bool file_save(const char *path, const void *bytes, size_t size, struct error *error)
{
    return create_parents(path, true, error) && replace(path, bytes, size, true, error);
}

bool file_move(const char *from, const char *to, struct error *error)
{
    return create_parents(to, true, error) &&
           (rename(from, to) == 0 ||
            fail_errno(error, BLAME_HOST, "cannot move %s to %s", from, to)) &&
           name_sync(to, error) && name_sync(from, error);
}

bool file_write_in(const char *folder, const char *name, const void *bytes, size_t size,
                   struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    return file_write(path, bytes, size, error);
}

bool file_copy(const char *from, const char *to, struct error *error)
{
    OWNED_BUFFER contents = {0};
    if (file_read(from, SIZE_MAX, &contents, error))
        return file_write(to, contents.data, contents.size, error);
    error->blame = BLAME_HOST;
    return false;
}

bool files_transfer(bool (*copy)(const char *, const char *, struct error *), const char *from,
                    const char *to, const char *const *names, struct error *error)
{
    for (; *names != NULL; names++) {
        OWNED char *source = format_string("%s/%s", from, *names);
        OWNED char *target = format_string("%s/%s", to, *names);
        if (!copy(source, target, error))
            return false;
    }
    return true;
}

bool file_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool folder_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool folder_create(const char *path, struct error *error)
{
    OWNED char *inside = format_string("%s/", path);
    return create_parents(inside, false, error);
}

bool folder_save(const char *path, struct error *error)
{
    OWNED char *inside = format_string("%s/", path);
    return create_parents(inside, true, error);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

void folder_remove(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool folder_list(const char *path, const char *glob, struct strings *names, struct error *error)
{
    DIR *folder = opendir(path);
    if (folder == NULL)
        return fail_errno(error, reading_blame(), "cannot read the folder %s", path);
    for (struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder))
        if (fnmatch(glob, entry->d_name, FNM_PERIOD | FNM_CASEFOLD) == 0)
            strings_add(names, "%s", entry->d_name);
    closedir(folder);
    strings_sort(names);
    return true;
}
