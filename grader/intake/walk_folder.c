/* Everything is opened relative to its open parent, so no link is followed on the way. */
#include "base/memory.h"
#include "intake/walkers.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    DEPTH_MAX = 64 /* each level holds a descriptor */
};

struct folder_walk {
    const struct walk *walk;
    struct error *error;
    size_t entries;
    unsigned depth;
};

/* Opened on the first read, since most files are never read. */
struct lazy_file {
    int parent;
    const char *name;
    int descriptor;
};

static bool visit_children(struct folder_walk *state, int folder, const char *prefix);

static int open_child(int parent, const char *name, int flags)
{
    return openat(parent, name, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | flags);
}

static long read_file(void *source, void *bytes, size_t size, const char **reason)
{
    struct lazy_file *file = source;
    if (file->descriptor < 0)
        file->descriptor = open_child(file->parent, file->name, 0);
    long count = file->descriptor < 0 ? -1 : read(file->descriptor, bytes, size);
    if (count < 0)
        *reason = strerror(errno);
    return count;
}

/* A hard link has no target: its other names may lie anywhere. */
static long read_target(void *source, void *bytes, size_t size, const char **reason)
{
    (void)reason;
    const struct lazy_file *file = source;
    long count = readlinkat(file->parent, file->name, bytes, size);
    return count > 0 ? count : 0;
}

static enum entry_kind kind_of(const struct walk *walk, const struct stat *status)
{
    if (S_ISDIR(status->st_mode))
        return ENTRY_FOLDER;
    if (S_ISREG(status->st_mode))
        return status->st_nlink > 1 && !walk->reads_hard_links ? ENTRY_LINK : ENTRY_FILE;
    return S_ISLNK(status->st_mode) ? ENTRY_LINK : ENTRY_SPECIAL;
}

static bool visit_child(struct folder_walk *state, int parent, const char *prefix, const char *name)
{
    OWNED char *path = format_string("%s%s", prefix, name);
    struct lazy_file file = {parent, name, -1};
    struct entry entry = {path, ENTRY_UNREADABLE, .read = read_file, .source = &file};
    struct stat status;
    if (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        entry.kind = kind_of(state->walk, &status);
        entry.size = (uint64_t)status.st_size;
    }
    if (entry.kind == ENTRY_LINK)
        entry.read = read_target;
    if (entry.kind == ENTRY_FOLDER) {
        if (state->depth < DEPTH_MAX)
            file.descriptor = open_child(parent, name, O_DIRECTORY);
        if (file.descriptor < 0)
            entry.kind = ENTRY_UNREADABLE;
    }
    enum visit visit = state->walk->visit(state->walk->context, &entry, state->error);
    bool ok = visit != VISIT_FAILED;
    if (visit == VISIT_NEXT && entry.kind == ENTRY_FOLDER) {
        OWNED char *inner = format_string("%s/", path);
        ok = visit_children(state, file.descriptor, inner);
    }
    if (file.descriptor >= 0)
        close(file.descriptor);
    return ok;
}

static bool list_names(struct folder_walk *state, int folder, struct strings *names)
{
    int copy = fcntl(folder, F_DUPFD_CLOEXEC, 0); /* closedir closes it */
    DIR *stream = copy < 0 ? NULL : fdopendir(copy);
    bool ok = stream != NULL || fail_errno(state->error, BLAME_INPUT, "cannot list a folder");
    for (struct dirent *child; stream != NULL && ok && (child = readdir(stream)) != NULL;) {
        if (strcmp(child->d_name, ".") == 0 || strcmp(child->d_name, "..") == 0)
            continue;
        strings_add(names, "%s", child->d_name);
        ok = walk_count_entry(state->walk, &state->entries, state->error);
    }
    if (stream != NULL)
        closedir(stream);
    else if (copy >= 0)
        close(copy);
    strings_sort(names);
    return ok;
}

/* Adds the first part of `path`, if a listing of the folder would hold it. */
static void find_name(int folder, const char *path, struct strings *names)
{
    OWNED char *name = format_string("%.*s", (int)strcspn(path, "/"), path);
    if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 &&
        (fstatat(folder, name, &(struct stat){0}, AT_SYMLINK_NOFOLLOW) == 0 || errno != ENOENT))
        strings_add(names, "%s", name);
}

static bool visit_children(struct folder_walk *state, int folder, const char *prefix)
{
    OWNED_STRINGS names = {0};
    const char *only = state->walk->only;
    bool ok = true;
    if (only != NULL && strlen(only) > strlen(prefix))
        find_name(folder, only + strlen(prefix), &names);
    else
        ok = list_names(state, folder, &names);
    state->depth++;
    for (size_t i = 0; ok && i < names.count; i++)
        ok = visit_child(state, folder, prefix, names.items[i]);
    state->depth--;
    return ok;
}

bool walk_folder(int descriptor, const struct walk *walk, struct error *error)
{
    struct folder_walk state = {.walk = walk, .error = error};
    return visit_children(&state, descriptor, "");
}
