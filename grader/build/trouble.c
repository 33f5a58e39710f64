#include "build/trouble.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define LEAST_ROOM ((size_t)256 << 10)
#define LEAST_STACK ((rlim_t)8 << 20)
#define LEAST_DESCRIPTORS 256

bool trouble_is_suspected(const struct sandbox_outcome *outcome, const char *printed)
{
    static const int numbers[] = {ENOSPC, EDQUOT, EIO,    EROFS,  EFBIG,
                                  ENOMEM, EMFILE, ENFILE, EAGAIN, ESTALE};
    static const char *const signs[] = {"out of memory", "memory exhausted", "signal",
                                        "internal compiler error", "shared libraries"};
    bool found = outcome->exit_status != 1;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        found |= strstr(printed, strerror(numbers[i])) != NULL;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        found |= strstr(printed, signs[i]) != NULL;
    return found;
}

static bool has_room(const char *folder, size_t size, struct error *error)
{
    OWNED char *path = format_string("%s/room-XXXXXX", folder);
    int file = mkostemp(path, O_CLOEXEC);
    if (file >= 0) {
        int trouble = posix_fallocate(file, 0, (off_t)size);
        close(file);
        unlink(path);
        errno = trouble;
    }
    return errno == 0 || fail_errno(error, BLAME_HOST, "cannot build in %s", folder);
}

static bool has_memory(size_t size, struct error *error)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return fail_errno(error, BLAME_HOST, "cannot get %zu MiB to build in", size >> 20);
    munmap(memory, size);
    return true;
}

static bool allows(unsigned resource, rlim_t least, const char *name, struct error *error)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_max >= least ||
           fail(error, BLAME_HOST, "cannot build: the limit on %s is too low", name);
}

/*
 * gcc's driver never reads a source, so a fatal error in its own name is about cc1, as or ld being
 * killed or not starting. A crash or an exceeded limit is an "internal compiler error" instead.
 */
static bool driver_is_content(const char *program, const char *printed, struct error *error)
{
    OWNED char *fatal = format_string("%s: fatal error: ", basename(program));
    for (const char *line = printed; *line != '\0'; line += *line == '\n') {
        OWNED char *words = text_excerpt(line, strcspn(line, "\n"), 300);
        if (text_starts_with(words, fatal) || text_starts_with(words, "collect2: fatal error: "))
            return fail(error, BLAME_HOST, "%s", words);
        line = strchrnul(line, '\n');
    }
    return true;
}

/* An #error can print the words of any trouble, so they count only if the host confirms them. */
bool trouble_rule_out(const struct sandbox_job *job, const struct sandbox_outcome *outcome,
                      const char *printed, struct error *error)
{
    static const int own_signals[] = {0, SIGSEGV, SIGABRT, SIGFPE, SIGXFSZ};
    if (!trouble_is_suspected(outcome, printed))
        return has_room(job->folder, LEAST_ROOM, error);
    bool was_killed = true;
    for (size_t i = 0; i < COUNT_OF(own_signals); i++)
        was_killed &= outcome->signal != own_signals[i];
    if (was_killed || outcome->exit_status == 127)
        return fail(error, BLAME_HOST, "%s %s: %.300s", job->argv[0],
                    was_killed ? "was ended by a signal" : "could not start",
                    was_killed ? strsignal(outcome->signal) : printed);
    return driver_is_content(job->argv[0], printed, error) &&
           allows(RLIMIT_CPU, job->cpu_seconds, "CPU time", error) &&
           has_room(job->folder, job->file_size_limit, error) &&
           has_memory(job->memory_limit, error) &&
           allows(RLIMIT_NOFILE, LEAST_DESCRIPTORS, "open files", error) &&
           allows(RLIMIT_STACK, LEAST_STACK, "the stack", error);
}
