#include "machine/versions.h"

#include "base/cached.h"
#include "base/hash.h"
#include "base/text.h"
#include "machine/gdb.h"
#include "sandbox/sandbox.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define OUTPUT_LIMIT ((size_t)1 << 16)

struct program {
    const char *argv[3];
    const char *banner;   /* starts the line whose last word is the version */
    const char *known;    /* a pattern for that word */
    const char *range;    /* the same, for people */
    const char *debugger; /* printed only by a build that has one */
};

/* Another binary, or the same one changed, has another path. NULL if there is none. */
static char *answer_path(const struct workspace *workspace, const char *name)
{
    OWNED char *program = sandbox_find_program(name);
    struct stat status;
    if (program == NULL || stat(program, &status) != 0)
        return NULL;
    return format_string("%s/%s-%.24s", workspace->cache, name,
                         DIGEST({.text = program}, {.number = status.st_ino},
                                {.number = (uint64_t)status.st_size},
                                {.number = (uint64_t)status.st_ctim.tv_sec},
                                {.number = (uint64_t)status.st_ctim.tv_nsec})
                             .hex);
}

static bool ask(const struct workspace *workspace, const struct program *program,
                struct buffer *printed, struct error *error)
{
    struct sandbox_outcome outcome;
    OWNED_FOLDER folder = workspace_folder(workspace, "version", error);
    struct sandbox_job job = {
        .argv = program->argv, .folder = folder, .input = -1, .cpu_seconds = 5};
    buffer_clear(printed);
    return folder != NULL && sandbox_run(&job, OUTPUT_LIMIT, printed, &outcome, error) &&
           (outcome.signal == 0 || fail(error, BLAME_HOST, "%s was ended by a signal: %s",
                                        program->argv[0], strsignal(outcome.signal)));
}

static bool read_answer(const struct program *program, const struct buffer *printed,
                        struct version *version, struct error *error)
{
    const char *text = buffer_text(printed);
    const char *line = strstr(text, program->banner);
    OWNED char *words = line != NULL ? text_excerpt(line, strcspn(line, "\n"), 160)
                                     : text_excerpt(text, printed->size, 200);
    if (line == NULL)
        return fail(error, BLAME_HOST, "%s did not tell its version; it printed \"%s\"",
                    program->argv[0], words);
    snprintf(version->name, sizeof version->name, "%s", text_trim(words));
    const char *blank = strrchr(version->name, ' ');
    if (blank == NULL || fnmatch(program->known, blank + 1, FNM_EXTMATCH) != 0)
        return fail(error, BLAME_HOST, "%s is an unknown version: pagelab supports %s",
                    version->name, program->range);
    version->major = (unsigned)strtoul(blank, NULL, 10);
    return program->debugger == NULL || strstr(text, program->debugger) != NULL ||
           fail(error, BLAME_HOST, "%s was built without its debugger", version->name);
}

static bool find_version(const struct workspace *workspace, const struct program *program,
                         struct version *version, struct error *error)
{
    OWNED char *path = answer_path(workspace, program->argv[0]);
    OWNED_BUFFER printed = {0};
    struct error ignored; /* the cache only saves time */
    if (path != NULL && cached_read(path, &printed, &ignored) &&
        read_answer(program, &printed, version, &ignored))
        return true;
    if (!ask(workspace, program, &printed, error) ||
        !read_answer(program, &printed, version, error))
        return false;
    if (path != NULL)
        cached_write(path, &printed, &ignored);
    return true;
}

bool version_of_bochs(const struct workspace *workspace, struct version *version,
                      struct error *error)
{
    static const struct program bochs = {{"bochs-bin", "--help"},
                                         "Bochs x86 Emulator",
                                         "@(2.7|2.8|3.0)",
                                         "Bochs 2.7 to 3.0",
                                         "-rc filename"};
    return find_version(workspace, &bochs, version, error);
}

bool version_of_gdb(const struct workspace *workspace, struct version *version, struct error *error)
{
    /* GDB 12 is that of Ubuntu 22.04, the base image of Gradescope. */
    static const struct program gdb = {
        {GDB_PROGRAM, "--version"}, "GNU gdb", "1[2-6].*", "GDB 12 to 16", NULL};
    return find_version(workspace, &gdb, version, error);
}
