#include "base/cached.h"

#include "base/files.h"
#include "base/record.h"

#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

#define FILE_LIMIT ((size_t)256 << 20)

static char *checksum_path(const char *path)
{
    return format_string("%s.sum", path);
}

static struct digest checksum_of(const struct buffer *contents)
{
    struct hasher hasher = hasher_start();
    hasher_add(&hasher, contents->data, contents->size);
    return hasher_finish(&hasher);
}

static bool is_listed(const char *path, struct digest checksum)
{
    OWNED char *beside = checksum_path(path);
    OWNED_BUFFER list = {0};
    struct error ignored;
    return file_read(beside, FILE_LIMIT, &list, &ignored) &&
           memmem(buffer_text(&list), list.size, checksum.hex, strlen(checksum.hex)) != NULL;
}

/*
 * Two graders may build one file at the same time, and get bytes that differ in a temporary name.
 * Each adds its checksum before it puts its file in place, so a reader accepts either.
 */
static bool add_to_list(const char *path, struct digest checksum, struct error *error)
{
    OWNED char *beside = checksum_path(path);
    OWNED char *line = format_string("%s\n", checksum.hex);
    int list = open(beside, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    bool written = list >= 0 && write_all(list, line, strlen(line));
    return (list >= 0 && close(list) == 0 && written) ||
           fail_errno(error, BLAME_HOST, "cannot write %s", beside);
}

bool cached_read(const char *path, struct buffer *contents, struct error *error)
{
    buffer_clear(contents);
    if (!file_read(path, FILE_LIMIT, contents, error)) {
        error->blame = BLAME_HOST;
        return false;
    }
    return is_listed(path, checksum_of(contents)) ||
           fail(error, BLAME_HOST, "%s is damaged; run the command again to rebuild it", path);
}

bool cached_write(const char *path, const struct buffer *contents, struct error *error)
{
    OWNED char *copy = copy_string(path);
    const char *folder = dirname(copy);
    struct digest checksum = checksum_of(contents);
    return (folder_exists(folder) || folder_create(folder, error)) &&
           (is_listed(path, checksum) || add_to_list(path, checksum, error)) &&
           file_write(path, contents->data, contents->size, error);
}

bool cached_is_sound(const char *path)
{
    OWNED_BUFFER contents = {0};
    struct error ignored;
    return cached_read(path, &contents, &ignored);
}

bool cached_fetch(const char *path, const char *to, struct error *error)
{
    OWNED_BUFFER contents = {0};
    return cached_read(path, &contents, error) &&
           file_write(to, contents.data, contents.size, error);
}

bool cached_keep(const char *from, const char *path, struct error *error)
{
    OWNED_BUFFER contents = {0};
    if (file_read(from, FILE_LIMIT, &contents, error))
        return cached_write(path, &contents, error);
    error->blame = BLAME_HOST;
    return false;
}

bool cached_are_sound(const char *folder, const char *const *names)
{
    for (; *names != NULL; names++) {
        OWNED char *path = format_string("%s/%s", folder, *names);
        if (!cached_is_sound(path))
            return false;
    }
    return true;
}

bool cached_fetch_all(const char *folder, const char *to, const char *const *names,
                      struct error *error)
{
    return files_transfer(cached_fetch, folder, to, names, error);
}

bool cached_keep_all(const char *from, const char *folder, const char *const *names,
                     struct error *error)
{
    return files_transfer(cached_keep, from, folder, names, error);
}

bool cached_load(const struct field *fields, const char *path, void *record)
{
    OWNED_BUFFER text = {0};
    struct error ignored;
    return cached_read(path, &text, &ignored) &&
           record_parse(fields, &text, path, record, &ignored);
}

bool cached_save(const struct field *fields, const void *record, const char *path,
                 struct error *error)
{
    OWNED_BUFFER text = {0};
    record_write(fields, record, false, &text);
    return cached_write(path, &text, error);
}
