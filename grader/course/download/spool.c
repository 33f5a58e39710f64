#include "course/download/spool.h"

#include "base/files.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { WAITING_BYTES_MAX = 65536 };

struct reading {
    int file;
    uint64_t next, end;
};

/* It takes at most a quarter of the free space, since builds and runs need that disk too. */
static void open_file(struct spool *spool)
{
    const char *folder = or_empty(getenv("TMPDIR"));
    OWNED char *path = format_string("%s/pagelab-XXXXXX", folder[0] != '\0' ? folder : "/tmp");
    struct statvfs disk;
    struct rlimit file_size;
    spool->file = mkostemp(path, O_CLOEXEC) + 1;
    if (spool->file == 0 || unlink(path) != 0 || fstatvfs(spool->file - 1, &disk) != 0 ||
        getrlimit(RLIMIT_FSIZE, &file_size) != 0)
        return;
    uint64_t share = (uint64_t)disk.f_bavail * disk.f_frsize / 4;
    spool->room = share < file_size.rlim_cur ? share : file_size.rlim_cur;
}

static void close_file(struct spool *spool)
{
    if (spool->file > 0)
        close(spool->file - 1);
    spool->file = 0;
}

static void write_waiting(struct spool *spool)
{
    if (spool->file > 0 && !write_all(spool->file - 1, spool->waiting.data, spool->waiting.size))
        close_file(spool);
    buffer_clear(&spool->waiting);
}

void spool_add(struct spool *spool, const struct entry *entry, const struct buffer *bytes)
{
    if (spool->paths.size == 0)
        open_file(spool);
    struct spooled member = {spool->paths.size, entry->kind, .size = entry->size,
                             .start = spool->size};
    member.is_kept = bytes != NULL && bytes->size <= spool->room - spool->size;
    if (member.is_kept) {
        member.count = bytes->size;
        spool->size += bytes->size;
        buffer_add(&spool->waiting, bytes->data, bytes->size);
    }
    if (spool->waiting.size > WAITING_BYTES_MAX)
        write_waiting(spool);
    buffer_add(&spool->paths, entry->path, strlen(entry->path) + 1);
    ARRAY_PUSH(&spool->members, member);
}

/* Members with one path stay in the archive's order. */
static int compare_members(const void *left, const void *right, void *paths)
{
    size_t one = ((const struct spooled *)left)->path;
    size_t other = ((const struct spooled *)right)->path;
    int order = strcmp((const char *)paths + one, (const char *)paths + other);
    return order != 0 ? order : (one > other) - (one < other);
}

void spool_finish(struct spool *spool)
{
    write_waiting(spool);
    buffer_free(&spool->waiting);
    if (spool->members.count > 1)
        qsort_r(spool->members.items, spool->members.count, sizeof(struct spooled), compare_members,
                spool->paths.data);
}

typedef ARRAY(const struct spooled *) member_list;

/* Adds those whose paths agree with `start` in their first `length` bytes. */
static void find_members(const struct spool *spool, const char *start, size_t length,
                         member_list *found)
{
    const struct spooled *all = spool->members.items;
    size_t low = 0;
    for (size_t high = spool->members.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(spool->paths.data + all[middle].path, start) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (low < spool->members.count &&
           strncmp(spool->paths.data + all[low].path, start, length) == 0)
        ARRAY_PUSH(found, &all[low++]);
}

static long read_member(void *source, void *bytes, size_t size, const char **reason)
{
    struct reading *reading = source;
    uint64_t left = reading->end - reading->next;
    if (left == 0)
        return 0;
    long count = pread(reading->file, bytes, size < left ? size : left, (off_t)reading->next);
    if (count <= 0) {
        *reason = strerror(count < 0 ? errno : EIO);
        return -1;
    }
    reading->next += (uint64_t)count;
    return count;
}

enum spool_answer spool_walk(const struct spool *spool, const char *path, const struct walk *walk,
                             struct error *error)
{
    member_list found = {0};
    OWNED char *name = format_string("%s/", path);
    find_members(spool, path, strlen(path) + 1, &found);
    find_members(spool, name, strlen(name), &found);
    for (char *slash; found.count == 0 && (slash = strrchr(name, '/')) != NULL;) {
        *slash = '\0';
        find_members(spool, name, strlen(name) + 1, &found);
    }
    enum spool_answer answer = found.count > 0 ? SPOOL_VISITED : SPOOL_NOTHING;
    ARRAY_FOR_EACH (member, &found)
        if (!(*member)->is_kept || spool->file == 0)
            answer = SPOOL_NOT_KEPT;
    for (size_t i = 0; answer == SPOOL_VISITED && i < found.count; i++) {
        const struct spooled *member = found.items[i];
        struct reading reading = {spool->file - 1, member->start, member->start + member->count};
        struct entry entry = {spool->paths.data + member->path,
                              member->kind,
                              member->size,
                              .in_archive = true,
                              .read = read_member,
                              .source = &reading};
        if (walk->visit(walk->context, &entry, error) == VISIT_FAILED)
            answer = SPOOL_FAILED;
    }
    free(found.items);
    return answer;
}

void spool_free(struct spool *spool)
{
    close_file(spool);
    buffer_free(&spool->waiting);
    buffer_free(&spool->paths);
    free(spool->members.items);
    *spool = (struct spool){0};
}
