#include "intake/walk.h"

#include "intake/walkers.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool check_archive_size(uint64_t size, const struct walk *walk, struct error *error)
{
    return size <= walk->archive_bytes_max ||
           fail(error, BLAME_INPUT, "it is larger than the limit of %" PRIu64 " bytes",
                walk->archive_bytes_max);
}

static bool walk_descriptor(int descriptor, const struct walk *walk, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_errno(error, BLAME_INPUT, "cannot read it");
    if (S_ISDIR(status.st_mode))
        return walk_folder(descriptor, walk, error);
    if (!S_ISREG(status.st_mode))
        return fail(error, BLAME_INPUT, "it is a special file, not a folder or an archive");
    return check_archive_size((uint64_t)status.st_size, walk, error) &&
           walk_archive(descriptor, NULL, walk, error);
}

bool walk_container(const struct container *container, const struct walk *walk, struct error *error)
{
    if (container->bytes != NULL)
        return check_archive_size(container->bytes->size, walk, error) &&
               walk_archive(-1, container->bytes, walk, error);
    /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
    int descriptor = open(container->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0)
        return fail(error, BLAME_INPUT, "%s", strerror(errno));
    bool ok = walk_descriptor(descriptor, walk, error);
    close(descriptor);
    return ok;
}
