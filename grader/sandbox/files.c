/* Landlock: a job can open only the paths that are listed here. */
#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "sandbox/layers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's interface, spelled out because the headers may be older than the kernel. */
enum {
    EXECUTE = 1 << 0,
    WRITE_FILE = 1 << 1,
    READ_FILE = 1 << 2,
    READ_FOLDER = 1 << 3,
    REMOVE_FOLDER = 1 << 4,
    REMOVE_FILE = 1 << 5,
    MAKE_FOLDER = 1 << 7,
    MAKE_FILE = 1 << 8,
    REPARENT = 1 << 13,       /* since version 2 */
    TRUNCATE = 1 << 14,       /* since version 3 */
    CONTROL_DEVICE = 1 << 15, /* since version 5 */

    BIND_AND_CONNECT_TCP = 3,         /* since version 4 */
    ABSTRACT_SOCKETS_AND_SIGNALS = 3, /* since version 6 */
    ASK_VERSION = 1,
    RULE_PATH_BENEATH = 1
};

struct restrictions {
    uint64_t files, network, scopes;
};

struct __attribute__((packed)) path_rule {
    uint64_t rights;
    int32_t descriptor;
};

enum {
    READ = READ_FILE | READ_FOLDER,
    RUN = READ | EXECUTE,
    USE_DEVICE = READ_FILE | WRITE_FILE | CONTROL_DEVICE,
    /* No links and no FIFOs: they would mislead or hang the grader when it reads the results. */
    WORK = RUN | WRITE_FILE | TRUNCATE | MAKE_FILE | MAKE_FOLDER | REMOVE_FILE | REMOVE_FOLDER |
           REPARENT,
    RIGHTS_OF_A_FILE = EXECUTE | WRITE_FILE | READ_FILE | TRUNCATE | CONTROL_DEVICE
};

/* Never a whole share/: an installed pagelab keeps its staff files there. */
static const char *const program_folders[] = {"bin", "lib", "lib64", "libexec"};
static const char *const data_folders[] = {"share/bochs", "share/vgabios", "share/seabios",
                                           "share/gdb", "share/terminfo"};
static const char *const system_data[] = {"/usr/include", "/etc/ld.so.cache", "/etc/localtime",
                                          "/etc/terminfo", "/etc/inputrc"};

static long version(void)
{
    return syscall(SYS_landlock_create_ruleset, NULL, 0, ASK_VERSION);
}

bool landlock_available(void)
{
    return version() >= 1;
}

static struct restrictions restrictions_of(long known)
{
    uint64_t first_unknown = known >= 5   ? CONTROL_DEVICE << 1
                             : known >= 3 ? CONTROL_DEVICE
                             : known == 2 ? TRUNCATE
                                          : REPARENT;
    return (struct restrictions){.files = first_unknown - 1,
                                 .network = known >= 4 ? BIND_AND_CONNECT_TCP : 0,
                                 .scopes = known >= 6 ? ABSTRACT_SOCKETS_AND_SIGNALS : 0};
}

struct ruleset {
    int descriptor;
    uint64_t known_rights;
};

static void allow_opened(const struct ruleset *ruleset, int descriptor, uint64_t rights)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && !S_ISDIR(status.st_mode))
        rights &= RIGHTS_OF_A_FILE;
    struct path_rule rule = {rights & ruleset->known_rights, descriptor};
    syscall(SYS_landlock_add_rule, ruleset->descriptor, RULE_PATH_BENEATH, &rule, 0);
}

/* A path that this host lacks is skipped. A rule that fails can only allow less. */
static void allow(const struct ruleset *ruleset, const char *path, uint64_t rights)
{
    int descriptor = open(path, O_PATH | O_CLOEXEC);
    if (descriptor < 0)
        return;
    allow_opened(ruleset, descriptor, rights);
    close(descriptor);
}

static void allow_in(const struct ruleset *ruleset, const char *prefix, const char *name,
                     uint64_t rights)
{
    OWNED char *path = format_string("%s/%s", prefix, name);
    allow(ruleset, path, rights);
}

static void allow_prefix(const struct ruleset *ruleset, const char *prefix)
{
    for (size_t i = 0; i < COUNT_OF(program_folders); i++)
        allow_in(ruleset, prefix, program_folders[i], RUN);
    for (size_t i = 0; i < COUNT_OF(data_folders); i++)
        allow_in(ruleset, prefix, data_folders[i], READ);
}

/* A toolchain may bring headers and a C library of its own, as conda's does. */
static void allow_toolchain(const struct ruleset *ruleset, const char *folder)
{
    static const char *const roots[] = {"", "/sysroot", "/sysroot/usr", "/libc", "/libc/usr"};
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        OWNED char *root = format_string("%s%s", folder, roots[i]);
        allow_prefix(ruleset, root);
        allow_in(ruleset, root, "include", READ);
    }
}

/* PREFIX/bin/TARGET-gcc needs PREFIX, and PREFIX/TARGET for its assembler and linker. */
static void allow_installation(const struct ruleset *ruleset, const char *program)
{
    OWNED char *path = realpath(program, NULL);
    if (path == NULL)
        return;
    allow(ruleset, path, RUN);
    char *name = strrchr(path, '/');
    *name++ = '\0';
    if (!text_ends_with(path, "/bin") || strcmp(path, "/usr/bin") == 0)
        return;
    *strrchr(path, '/') = '\0';
    allow_toolchain(ruleset, path);
    OWNED_STRINGS targets = {0};
    struct error ignored;
    folder_list(path, "*-linux-gnu", &targets, &ignored); /* a plain `gcc` names no target */
    for (char *dash = strchr(name, '-'); dash != NULL; dash = strchr(dash + 1, '-'))
        strings_add(&targets, "%.*s", (int)(dash - name), name);
    ARRAY_FOR_EACH (target, &targets) {
        OWNED char *folder = format_string("%s/%s", path, *target);
        allow_toolchain(ruleset, folder);
    }
}

static void allow_system(const struct ruleset *ruleset)
{
    allow_prefix(ruleset, "");
    allow_prefix(ruleset, "/usr");
    for (size_t i = 0; i < COUNT_OF(system_data); i++)
        allow(ruleset, system_data[i], READ);
    allow(ruleset, "/dev/null", USE_DEVICE);
}

/* The job keeps the descriptor: /proc forgets an unused entry, and the rule would go with it. */
static void allow_own_process(const struct ruleset *ruleset)
{
    int descriptor = open("/proc/self", O_PATH);
    if (descriptor >= 0)
        allow_opened(ruleset, descriptor, READ);
}

static void allow_job(const struct ruleset *ruleset, const struct sandbox_job *job)
{
    allow(ruleset, job->folder, WORK);
    for (const char *const *path = job->readable; path != NULL && *path != NULL; path++)
        allow(ruleset, *path, RUN);
    if (job->needs_pty) {
        allow(ruleset, "/dev/ptmx", USE_DEVICE);
        allow(ruleset, "/dev/pts", USE_DEVICE);
    }
    if (job->interactive)
        allow(ruleset, "/dev/tty", USE_DEVICE);
    if (job->uses_sanitizers)
        allow_own_process(ruleset);
}

bool landlock_prepare(const struct launch *launch, int *ruleset, struct error *error)
{
    struct restrictions restrictions = restrictions_of(version());
    *ruleset = (int)syscall(SYS_landlock_create_ruleset, &restrictions, sizeof restrictions, 0);
    if (*ruleset < 0)
        return fail_errno(error, BLAME_HOST, "cannot create Landlock rules");
    struct ruleset rules = {*ruleset, restrictions.files};
    allow_system(&rules);
    allow_job(&rules, launch->job);
    if (launch->program[0] == '/')
        allow_installation(&rules, launch->program);
    if (launch->compiler != NULL)
        allow_installation(&rules, launch->compiler);
    return true;
}

bool landlock_enforce(int ruleset, struct error *error)
{
    return syscall(SYS_landlock_restrict_self, ruleset, 0) == 0 ||
           fail_errno(error, BLAME_HOST, "cannot enforce the Landlock rules");
}
