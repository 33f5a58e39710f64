#include "base/workspace.h"

#include "base/cache.h"
#include "base/files.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SWEEP_ATTEMPTS 100

static pid_t sweeper;
static int lifeline = -1;

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

static char *home_at(const char *folder, const char *relative)
{
    OWNED char *path = format_string("%s/%s", folder, relative);
    OWNED char *landmark = format_string("%s/skeleton/mm/hooks.h", path);
    return file_exists(landmark) ? realpath(path, NULL) : NULL;
}

static char *find_home(struct error *error)
{
    OWNED char *program = realpath("/proc/self/exe", NULL);
    char *home = NULL;
    if (setting("PAGELAB_HOME") != NULL) {
        home = home_at(setting("PAGELAB_HOME"), ".");
    } else if (program != NULL) {
        *strrchr(program, '/') = '\0';
        home = home_at(program, "..");
        home = home != NULL ? home : home_at(program, "../share/pagelab");
    }
    if (home == NULL)
        fail(error, BLAME_HOST,
             "cannot find skeleton/: set PAGELAB_HOME to the folder that holds it");
    return home;
}

/* The cache holds the built reference, so no other user may read it, nor plant anything in it. */
static char *cache_at(const char *folder, const char *relative)
{
    struct error ignored;
    struct stat status;
    OWNED char *path = folder != NULL ? format_string("%s/%s", folder, relative) : NULL;
    if (path == NULL || !folder_create(path, &ignored) || stat(path, &status) != 0 ||
        status.st_uid != geteuid() || chmod(path, 0700) != 0 || access(path, W_OK) != 0)
        return NULL;
    return realpath(path, NULL);
}

static char *find_cache(const struct workspace *workspace)
{
    OWNED char *build = format_string("%s/build", workspace->home);
    char *cache = cache_at(setting("PAGELAB_CACHE"), "pagelab");
    if (cache == NULL && folder_exists(build))
        cache = cache_at(build, "cache");
    if (cache == NULL)
        cache = cache_at(setting("XDG_CACHE_HOME"), "pagelab");
    if (cache == NULL)
        cache = cache_at(setting("HOME"), ".cache/pagelab");
    return cache != NULL ? cache : cache_at(workspace->scratch, "cache");
}

/* Waits until the grader and all its workers are gone, even by kill -9, then cleans up. */
static _Noreturn void sweep(const char *scratch, int end_of_life)
{
    char byte;
    setsid();
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    for (int descriptor = 0; descriptor < 1024; descriptor++)
        if (descriptor != end_of_life)
            close(descriptor);
    TEMP_FAILURE_RETRY(read(end_of_life, &byte, 1));
    /* A child that is still dying may add a file. */
    for (int attempt = 0; attempt < SWEEP_ATTEMPTS && folder_exists(scratch); attempt++) {
        usleep(attempt > 0 ? 20000 : 0);
        folder_remove(scratch);
    }
    _exit(0);
}

static bool start_sweeper(const char *scratch)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0 || (sweeper = fork()) < 0)
        return false;
    if (sweeper == 0)
        sweep(scratch, ends[0]);
    close(ends[0]);
    lifeline = ends[1];
    return true;
}

bool workspace_open(struct workspace *workspace, struct error *error)
{
    *workspace = (struct workspace){.home = find_home(error)};
    if (workspace->home == NULL)
        return false;
    const char *size = setting("PAGELAB_CACHE_MIB");
    uint64_t mebibytes = CACHE_DEFAULT_MEBIBYTES;
    if (size != NULL && (!text_to_number(size, &mebibytes) || mebibytes > UINT64_MAX >> 20))
        return fail(error, BLAME_INPUT, "PAGELAB_CACHE_MIB must be a number of MiB, not \"%s\"",
                    size);
    workspace->cache_limit = mebibytes << 20;
    const char *parent = setting("TMPDIR") != NULL ? setting("TMPDIR") : "/tmp";
    OWNED char *scratch = format_string("%s/pagelab-XXXXXX", parent);
    if (mkdtemp(scratch) == NULL || (workspace->scratch = realpath(scratch, NULL)) == NULL ||
        !start_sweeper(workspace->scratch))
        return fail_errno(error, BLAME_HOST, "cannot make a scratch folder in %s", parent);
    workspace->cache = find_cache(workspace);
    if (workspace->cache == NULL)
        return fail_errno(error, BLAME_HOST, "cannot make a cache folder");
    workspace->cache_hold = cache_hold(workspace->cache);
    return true;
}

void workspace_sweep(void)
{
    if (lifeline >= 0) {
        close(lifeline);
        lifeline = -1;
        waitpid(sweeper, NULL, 0);
    }
}

void workspace_close(struct workspace *workspace)
{
    if (workspace->cache != NULL && workspace->cache_hold >= 0) {
        close(workspace->cache_hold);
        cache_trim(workspace->cache, workspace->cache_limit);
    }
    workspace_sweep();
    free(workspace->home);
    free(workspace->cache);
    free(workspace->scratch);
    *workspace = (struct workspace){0};
}

char *workspace_folder(const struct workspace *workspace, const char *purpose, struct error *error)
{
    char *path = format_string("%s/%s-XXXXXX", workspace->scratch, purpose);
    if (mkdtemp(path) != NULL)
        return path;
    fail_errno(error, BLAME_HOST, "cannot make a folder in %s", workspace->scratch);
    free(path);
    return NULL;
}

void folder_discard(char **path)
{
    if (*path != NULL)
        folder_remove(*path);
    free(*path);
    *path = NULL;
}
