#include "trace/spool.h"

#include "base/files.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define NO_ROOM "a long trace needs 8 bytes for each reference in TMPDIR"

int spool_create(struct error *error)
{
    const char *folder = getenv("TMPDIR");
    OWNED char *path =
        format_string("%s/pagelab-XXXXXX", folder != NULL && folder[0] != '\0' ? folder : "/tmp");
    int spool = mkostemp(path, O_CLOEXEC);
    if (spool < 0)
        fail_errno(error, BLAME_HOST, NO_ROOM);
    else
        unlink(path);
    return spool;
}

bool spool_write(int spool, size_t first, const uint32_t *numbers, size_t count,
                 struct error *error)
{
    return (lseek(spool, (off_t)(first * sizeof *numbers), SEEK_SET) >= 0 &&
            write_all(spool, numbers, count * sizeof *numbers)) ||
           fail_errno(error, BLAME_HOST, NO_ROOM);
}

bool spool_read(int spool, size_t first, uint32_t *numbers, size_t count, struct error *error)
{
    size_t size = count * sizeof *numbers;
    return pread(spool, numbers, size, (off_t)(first * sizeof *numbers)) == (ssize_t)size ||
           fail_errno(error, BLAME_HOST, "cannot read the trace back from TMPDIR");
}
