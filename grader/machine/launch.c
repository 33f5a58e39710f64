#include "machine/launch.h"

#include "base/files.h"
#include "base/text.h"
#include "machine/preload/request.h"
#include "machine/versions.h"
#include "sandbox/sandbox.h"

#include <fnmatch.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>

#define MEMORY_LIMIT ((size_t)512 << 20)
#define FILE_SIZE_LIMIT ((size_t)32 << 20)

/*
 * One heap. In huge pages, Bochs starts with a sixth of the page faults; for a server's copies they
 * would only cost memory.
 */
#define HUGE_PAGE_SETTINGS "/sys/kernel/mm/transparent_hugepage"
#define HEAP_SETTINGS \
    "GLIBC_TUNABLES=glibc.malloc.top_pad=67108864:glibc.malloc.mmap_max=0:glibc.malloc.mxfast=0"

/* A list of what stays out, so that a plugin which a later Bochs needs is still found. */
static const char unused[] = "libbx_@(usb*|eth_*|*_img|pci*|sound@(alsa|oss|file|sdl|pulse)|sb16|"
                             "es1370|e1000|ne2k|voodoo|svga*|busmouse|@(rfb|x|wx|sdl*)_gui).so";

static bool link_plugins(const char *folder)
{
    glob_t found = {0};
    bool ok = glob("/usr/lib/*/bochs/plugins/libbx_*.so", GLOB_NOSORT, NULL, &found) == 0;
    for (size_t i = 0; ok && i < found.gl_pathc; i++) {
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        OWNED char *link = format_string("%s/%s", folder, name);
        ok = fnmatch(unused, name, FNM_EXTMATCH) == 0 || symlink(found.gl_pathv[i], link) == 0;
    }
    globfree(&found);
    return ok;
}

static bool write_bochsrc(const struct workspace *workspace, const struct bochs_launch *launch,
                          struct error *error)
{
    OWNED char *path = format_string("%s/grader/machine/bochsrc", workspace->home);
    OWNED_BUFFER text = {0};
    if (!text_read(path, FILE_SIZE_LIMIT, &text, error))
        return false;
    buffer_format(&text, "cpu: count=%u\n", launch->cpus);
    /* After a triple fault Bochs must stay up, so that GDB can say where it happened. */
    for (uint32_t cpu = 0; cpu < launch->cpus; cpu++)
        buffer_format(&text, "panic: cpu%u=report\n", cpu);
    return file_write_in(launch->folder, "bochsrc", text.data, text.size, error);
}

bool bochs_launch(const struct workspace *workspace, const struct bochs_launch *launch,
                  pid_t *process, struct error *error)
{
    struct version version;
    if (!version_of_bochs(workspace, &version, error) || !write_bochsrc(workspace, launch, error))
        return false;
    /* Bochs 3 enters its debugger only on request, and Bochs 2 does not know that flag. */
    const char *request = version.major >= 3 ? "-dbg" : NULL;
    /* Commands from -rc bypass readline, which would cost more than the commands themselves. */
    const char *const argv[] = {"bochs-bin", "-q",       "-f",    "bochsrc",
                                "-rc",       "commands", request, NULL};
    bool is_server = launch->server_socket > 0;
    const char *const environment[] = {
        "TERM=dumb", is_server ? HEAP_SETTINGS : HEAP_SETTINGS ":glibc.malloc.hugetlb=1",
        is_server ? "LD_PRELOAD=./" SERVER_LIBRARY : "LD_PRELOAD=",
        link_plugins(launch->folder) ? "LTDL_LIBRARY_PATH=." : NULL, NULL};
    const char *const huge_pages[] = {HUGE_PAGE_SETTINGS, NULL};
    struct sandbox_job job = {.argv = argv,
                              .environment = environment,
                              .folder = launch->folder,
                              .readable = huge_pages,
                              .input = -1,
                              .output = launch->output,
                              .errors = launch->output,
                              .channel = launch->server_socket,
                              .needs_pty = true,
                              .is_service = is_server,
                              .blocks_signals = true,
                              .memory_limit = MEMORY_LIMIT,
                              .file_size_limit = FILE_SIZE_LIMIT};
    return sandbox_start(&job, process, error);
}
