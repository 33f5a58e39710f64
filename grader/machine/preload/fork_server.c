/*
 * Preloaded into a stock Bochs, this takes over where Bochs reads its first debugger command. By
 * then Bochs has one thread and has run no guest instruction. From there on it only forks: each
 * copy gets one run's files in place of those that Bochs was started with, and carries on.
 * It knows Bochs only by the files that it opens, and calls none of its functions.
 */
#include "abi/layout.h"
#include "machine/preload/request.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { DESCRIPTORS = 64, EVERY_FILE_RIGHT = (1 << 13) - 1 };

static char *config_place, *kernel_place; /* in the guest's RAM */
static FILE *commands;
static int files[COPY_FILE_COUNT];
static bool is_copy;

static bool is_file(int descriptor, const char *name)
{
    struct stat opened;
    struct stat named;
    return fstat(descriptor, &opened) == 0 && stat(name, &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved names */
ssize_t read(int descriptor, void *bytes, size_t size)
{
    if (commands == NULL && is_file(descriptor, "config.bin"))
        config_place = bytes;
    else if (commands == NULL && is_file(descriptor, "kernel.bin"))
        kernel_place = bytes;
    return syscall(SYS_read, descriptor, bytes, size);
}

/* Bochs opens these two on demand, and a copy can open nothing. */
FILE *fopen64(const char *path, const char *mode)
{
    if (is_copy && (strcmp(path, "dumps") == 0 || strcmp(path, "console.txt") == 0))
        return fdopen(dup(files[path[0] == 'd' ? COPY_DUMPS : COPY_CONSOLE]), mode);
    FILE *(*next)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen64");
    return next(path, mode);
}

/* Whatever else Bochs has open, such as its display's terminal, would be shared with the server. */
static void find_replacements(enum copy_file replacements[DESCRIPTORS])
{
    int nothing = open("/dev/null", O_RDWR);
    unsigned disks = 0;
    for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++) {
        replacements[descriptor] = descriptor == fileno(commands)     ? COPY_COMMANDS
                                   : descriptor == STDOUT_FILENO      ? COPY_OUTPUT
                                   : descriptor == STDERR_FILENO      ? COPY_OUTPUT
                                   : is_file(descriptor, "swap.img")  ? COPY_SWAP_DISK
                                   : is_file(descriptor, "files.img") ? COPY_FILE_DISK
                                                                      : COPY_FILE_COUNT;
        disks += replacements[descriptor] == COPY_SWAP_DISK ||
                 replacements[descriptor] == COPY_FILE_DISK;
        if (replacements[descriptor] == COPY_FILE_COUNT && descriptor != SERVER_SOCKET &&
            fcntl(descriptor, F_GETFD) >= 0 && dup2(nothing, descriptor) < 0)
            _exit(1);
    }
    if (disks != 2 || config_place == NULL ||
        kernel_place != config_place + (PHYSICAL_IMAGE - PHYSICAL_CONFIG))
        _exit(1);
}

static bool load(enum copy_file file, char *place, size_t room)
{
    struct stat status;
    return fstat(files[file], &status) == 0 && (size_t)status.st_size <= room &&
           pread(files[file], place, room, 0) == status.st_size && close(files[file]) == 0;
}

/* On top of the server's own sandbox. Without Landlock, its folder holds nothing of any run. */
static void forbid_all_files(void)
{
    uint64_t rights = EVERY_FILE_RIGHT;
    int ruleset = (int)syscall(SYS_landlock_create_ruleset, &rights, sizeof rights, 0);
    if (ruleset >= 0 && (syscall(SYS_landlock_restrict_self, ruleset, 0) != 0 || close(ruleset)))
        _exit(1);
}

static void become_copy(const struct copy_request *request,
                        const enum copy_file replacements[DESCRIPTORS])
{
    static char output[1 << 16];
    pid_t self = getpid();
    bool ok = close(SERVER_SOCKET) == 0;
    sched_setaffinity(0, sizeof request->cpus, &request->cpus);
    sched_setscheduler(0, request->scheduler, &(struct sched_param){0});
    for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++)
        if (replacements[descriptor] != COPY_FILE_COUNT)
            ok = ok && dup2(files[replacements[descriptor]], descriptor) >= 0;
    forbid_all_files();
    if (!ok || !load(COPY_CONFIG, config_place, PHYSICAL_IMAGE - PHYSICAL_CONFIG) ||
        !load(COPY_KERNEL, kernel_place, PHYSICAL_BSS - PHYSICAL_IMAGE) ||
        setvbuf(stdout, output, _IOFBF, sizeof output) != 0 ||
        write(files[COPY_GREETING], &self, sizeof self) != sizeof self)
        _exit(1);
    close(files[COPY_GREETING]);
    is_copy = true;
}

/* Ends the server if the grader has gone. Its workers then start Bochs themselves. */
static void receive(struct copy_request *request)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof files)];
    struct iovec data = {request, sizeof *request};
    struct msghdr message = {.msg_iov = &data,
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    if (TEMP_FAILURE_RETRY(recvmsg(SERVER_SOCKET, &message, 0)) != sizeof *request ||
        CMSG_FIRSTHDR(&message) == NULL ||
        CMSG_FIRSTHDR(&message)->cmsg_len != CMSG_LEN(sizeof files))
        _exit(0);
    memcpy(files, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof files);
}

/* Returns only in a copy. */
static void serve(void)
{
    enum copy_file replacements[DESCRIPTORS];
    find_replacements(replacements);
    /* No copy may change this code, or reach into the server or another copy through /proc. */
    if (unlink(SERVER_LIBRARY) != 0 || prctl(PR_SET_DUMPABLE, 0UL) != 0)
        _exit(1);
    signal(SIGCHLD, SIG_IGN);
    for (;;) {
        struct copy_request request;
        receive(&request);
        if (fork() == 0) {
            become_copy(&request, replacements);
            return;
        }
        for (size_t i = 0; i < COPY_FILE_COUNT; i++)
            close(files[i]);
    }
}

/* Bochs writes each piece of a reply by itself. A copy sends all once it has no command left. */
char *fgets(char *line, int size, FILE *stream)
{
    if (commands == NULL && is_file(fileno(stream), "commands")) {
        commands = stream;
        serve();
    }
    if (stream->_IO_read_ptr == stream->_IO_read_end && stream == commands)
        fflush(stdout);
    return fgets_unlocked(line, size, stream);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
