/* Under root, each process of the grader runs its jobs as a user that nobody else is. */
#include "sandbox/layers.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

/* Ranges that neither distributions nor systemd hand out. */
enum {
    WIDE_FIRST = 0x70000000, /* has room for every process id, twice */
    PROCESS_IDS = 1 << 22,
    NARROW_FIRST = 60600, /* for a container that maps only 65536 ids */
    NARROW_COUNT = 500,
    FOLDER_DEPTH_MAX = 32
};

static bool transfer_capabilities(long call, struct __user_cap_data_struct *sets)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    return syscall(call, &header, sets) == 0;
}

bool capabilities_drop(void)
{
    struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
    return transfer_capabilities(SYS_capset, none);
}

/* The grader must still be able to kill the job, and to read and remove its files. */
static bool can_manage_other_users(void)
{
    const unsigned needed =
        1 << CAP_CHOWN | 1 << CAP_DAC_OVERRIDE | 1 << CAP_FOWNER | 1 << CAP_KILL;
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {0};
    return geteuid() == 0 && transfer_capabilities(SYS_capget, sets) &&
           (sets[0].effective & needed) == needed;
}

bool job_user_become(uid_t user)
{
    return setgroups(0, NULL) == 0 && setresgid(user, user, user) == 0 &&
           setresuid(user, user, user) == 0;
}

/* Id maps, capabilities and the container's own filter all have a say, so just try. */
static bool can_become(uid_t user)
{
    pid_t child = fork();
    if (child == 0)
        _exit(job_user_become(user) ? 0 : 1);
    int status;
    return child > 0 && TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child && status == 0;
}

/* An abstract socket name is a lock that needs no file and ends with this process. */
static bool claim(uid_t user)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    snprintf(name.sun_path + 1, sizeof name.sun_path - 1, "pagelab-user-%u", user);
    int lock = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (lock < 0)
        return false;
    if (bind(lock, (struct sockaddr *)&name, sizeof name) == 0)
        return true;
    close(lock);
    return false;
}

/* If none can be claimed, a shared user is still better than root. */
static uid_t claim_narrow_user(uid_t process)
{
    for (uid_t i = 0; i < NARROW_COUNT; i++) {
        uid_t user = NARROW_FIRST + (process + i) % NARROW_COUNT;
        if (claim(user))
            return user;
    }
    return NARROW_FIRST + process % NARROW_COUNT;
}

static uid_t choose_user(uid_t process)
{
    if (can_become(WIDE_FIRST + process))
        return WIDE_FIRST + process;
    return can_become(NARROW_FIRST) ? claim_narrow_user(process) : 0;
}

uid_t job_user(bool is_service)
{
    static pid_t chosen_by[2];
    static uid_t users[2];
    if (!can_manage_other_users())
        return 0;
    if (chosen_by[is_service] != getpid() || users[is_service] == 0) {
        chosen_by[is_service] = getpid();
        users[is_service] = choose_user((uid_t)getpid() + (is_service ? PROCESS_IDS : 0));
    }
    return users[is_service];
}

static bool give_entry(uid_t user, int parent, const char *name, int depth);

static bool give_contents(uid_t user, int folder, int depth)
{
    DIR *listing = fdopendir(openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (listing == NULL)
        return false;
    bool ok = true;
    for (struct dirent *entry; ok && (entry = readdir(listing)) != NULL;)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            ok = give_entry(user, folder, entry->d_name, depth);
    closedir(listing);
    return ok;
}

static bool give_opened(uid_t user, int descriptor, int depth)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    bool is_folder = S_ISDIR(status.st_mode);
    if (!is_folder && status.st_nlink > 1)
        return true; /* the same file may lie outside the folder too */
    if (status.st_uid != user && fchownat(descriptor, "", user, user, AT_EMPTY_PATH) != 0)
        return false;
    return !is_folder || depth == FOLDER_DEPTH_MAX || give_contents(user, descriptor, depth + 1);
}

/* Goes by descriptors and follows no link, since another job may be changing the folder. */
static bool give_entry(uid_t user, int parent, const char *name, int depth)
{
    int descriptor = openat(parent, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT;
    bool ok = give_opened(user, descriptor, depth);
    close(descriptor);
    return ok;
}

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return stat(path, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

/* A slip in a caller must not give away /tmp, or the folder that the grader was started in. */
static bool is_scratch_folder(int folder)
{
    struct stat status;
    return fstat(folder, &status) == 0 && (status.st_mode & S_ISVTX) == 0 &&
           !is_same_file(&status, "/") && !is_same_file(&status, ".");
}

bool job_user_give_folder(uid_t user, const char *folder, struct error *error)
{
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, BLAME_HOST, "cannot enter %s", folder);
    bool ok = is_scratch_folder(descriptor) ||
              fail(error, BLAME_HOST, "%s is not a folder of the job's own", folder);
    if (ok && (fchmod(descriptor, 0700) != 0 || !give_opened(user, descriptor, 0)))
        ok = fail_errno(error, BLAME_HOST, "cannot hand %s to user %u", folder, user);
    close(descriptor);
    return ok;
}
