#include "debug/session.h"

#include "base/files.h"
#include "base/text.h"
#include "build/tools.h"
#include "machine/gdb.h"
#include "machine/images.h"
#include "sandbox/sandbox.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>

/* GDB prints source lines as they are, and staff read students' files with it. */
static bool write_student_sources(const struct submission *submission, const char *folder,
                                  struct error *error)
{
    OWNED_SUBMISSION harmless = {0};
    ARRAY_FOR_EACH (file, &submission->files) {
        OWNED char *clean = text_clean(buffer_text(&file->text), file->text.size);
        struct source_file copy = {.name = copy_string(file->name)};
        buffer_add_text(&copy.text, clean);
        ARRAY_PUSH(&harmless.files, copy);
    }
    return sources_write(&harmless, folder, "student/", error);
}

static bool build_ring_3_symbol(const char *home, const char *folder, struct error *error)
{
    static const char *const source[] = {"ring_3.S", NULL};
    OWNED char *scripts = format_string("%s/grader/gdb", home);
    return files_copy(scripts, folder, source, error) &&
           tool_run(folder, "gcc", "-I. -c", source, BLAME_HOST, NULL, error);
}

/* The objects hold no macros, so GDB is told the headers' constants, such as PTE_DIRTY. */
static void add_macros(const struct submission *headers, struct buffer *commands)
{
    ARRAY_FOR_EACH (header, &headers->files) {
        const char *next =
            text_starts_with(header->name, "libc/") ? "" : buffer_text(&header->text);
        while ((next = strstr(next, "\n#define ")) != NULL) {
            next += strlen("\n#define ");
            OWNED char *line = format_string("%.*s", (int)strcspn(next, "\n"), next);
            if (strstr(line, "/*") != NULL)
                *strstr(line, "/*") = '\0';
            if (line[strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789")] == ' ' &&
                strchr(line, '\\') == NULL)
                buffer_format(commands, "macro define %s\n", line);
        }
    }
    buffer_add_text(commands, "macro define UINT32_MAX 0xFFFFFFFFU\n");
}

/* An editor knows files by their real paths, so it gets no copies. */
static bool write_sources(const struct session *session, const char *folder, struct error *error)
{
    const struct provided *provided = session->test_run->job.provided;
    OWNED_BUFFER commands = {0};
    add_macros(&provided->headers, &commands);
    if (session->editor_folder != NULL) {
        buffer_add_text(&commands, "set substitute-path ./student ");
        text_add_shell_word(&commands, session->editor_folder);
        OWNED char *skeleton = format_string("%s/skeleton", provided->workspace->home);
        buffer_add_text(&commands, "\nset substitute-path . ");
        text_add_shell_word(&commands, skeleton);
        buffer_add_text(&commands, "\n");
    }
    return file_write_in(folder, "student.gdb", commands.data, commands.size, error) &&
           (session->editor_folder != NULL ||
            (write_student_sources(session->submission, folder, error) &&
             sources_write(&provided->sources, folder, "", error))) &&
           sources_write(&provided->headers, folder, "", error);
}

/* Sources come first, or GDB would warn that they are newer than the kernel. */
static bool fill_folder(const struct session *session, const char *folder, struct error *error)
{
    const struct machine_job *job = &session->test_run->job;
    const char *home = job->provided->workspace->home;
    bool ok = write_sources(session, folder, error) && build_ring_3_symbol(home, folder, error) &&
              scripts_copy(job->provided, folder, error) && settings_write(job, folder, error) &&
              symbols_write(job, folder, error) &&
              (session->script == NULL ||
               file_write_in(folder, "script", session->script, strlen(session->script), error));
    if (!ok)
        error->blame = BLAME_HOST;
    return ok;
}

/* After `kill` or `detach` the bridge is done, but the prompt stays. */
static bool await_gdb(const struct session *session, struct gdb *gdb, struct error *error)
{
    shutdown(gdb->connection, SHUT_RDWR);
    int status = sandbox_wait(gdb->process);
    gdb->process = 0;
    if (WIFSIGNALED(status))
        return fail(error, BLAME_HOST, "GDB was ended by a signal: %s",
                    strsignal(WTERMSIG(status)));
    return session->script == NULL || WEXITSTATUS(status) == 0 ||
           fail(error, BLAME_INPUT, "the script ended with an error");
}

static bool serve(struct debugger *debugger, const char *folder, struct gdb *gdb,
                  struct error *error)
{
    const struct session *session = debugger->session;
    const char *const arguments[] = {session->editor_folder != NULL ? "--interpreter=mi" : "-quiet",
                                     "-x=debug.gdb",
                                     session->runs_at_once ? "-ex=continue" : "-ex=_greet",
                                     session->script != NULL ? "-batch" : NULL,
                                     "-x=script",
                                     NULL};
    if (!gdb_start_interactive(gdb, folder, arguments, error) || !gdb_accept(gdb, error))
        return false;
    debugger->bridge.connection = gdb->connection;
    struct error from_gdb;
    bool served = bridge_serve(&debugger->bridge, error);
    if (await_gdb(session, gdb, &from_gdb))
        return served;
    if (served)
        *error = from_gdb;
    return false;
}

static uint32_t show_printed(void *context)
{
    const struct bridge *bridge = &((struct debugger *)context)->bridge;
    OWNED char *printed = script_calls_printed(&bridge->checks);
    bridge_print(bridge, printed);
    return bridge->cpu;
}

bool session_run(const struct session *session, struct error *error)
{
    const struct machine_job *job = &session->test_run->job;
    OWNED_FOLDER folder = workspace_folder(job->provided->workspace, "debug", error);
    struct gdb gdb = {0};
    struct debugger debugger = {
        .session = session,
        .bridge = {.on_finish = show_printed,
                   .intercept = debugger_intercept,
                   .context = &debugger,
                   .checks = {.job = job, .folder = folder}},
        .history = {.job = job},
        .motion = {.history = &debugger.history, .bridge = &debugger.bridge},
    };
    bool ok = folder != NULL && debugger_go_to(&debugger, 0, error) &&
              fill_folder(session, folder, error) &&
              script_calls_write(&debugger.bridge.checks, error);

    /* From here on Ctrl-C is for GDB, which passes it on through the bridge. */
    sighandler_t handler = signal(SIGINT, SIG_IGN);
    ok = ok && serve(&debugger, folder, &gdb, error);
    signal(SIGINT, handler);

    gdb_stop(&gdb);
    motion_free(&debugger.motion);
    history_free(&debugger.history);
    return ok;
}
