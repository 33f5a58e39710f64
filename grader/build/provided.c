#include "build/provided.h"

#include "base/cached.h"
#include "base/files.h"
#include "base/text.h"
#include "build/tools.h"

#include <stdlib.h>
#include <string.h>

#define BUILD_SECONDS 30 /* each tool has a limit of its own too */
#define PROGRAM_FLAGS GUEST_FLAGS " -O1 -c"
#define PROGRAM_LINK_FLAGS LINK_FLAGS " -s -T program.lds access.o user.o string.o"
#define PREPROCESS "-nostdinc -E -P -x c -I."

static const char *const products[] = {"provided.o",  "kernel.lds", "rom.bin",  "program.lds",
                                       "access.o",    "user.o",     "string.o", "steps.elf",
                                       "symbols.elf", NULL};

bool files_copy(const char *from, const char *to, const char *const *names, struct error *error)
{
    return files_transfer(file_copy, from, to, names, error);
}

static bool read_skeleton(struct provided *provided, struct error *error)
{
    static const char *const folders[] = {"abi",  "arch",     "drivers", "kernel",
                                          "libc", "libc/sys", "mm",      "user"};
    OWNED char *skeleton = format_string("%s/skeleton", provided->workspace->home);
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (!sources_read(skeleton, folders[i], "*.h", &provided->headers, error) ||
            !sources_read(skeleton, folders[i], "*.[cS]", &provided->sources, error) ||
            !sources_read(skeleton, folders[i], "*.ld", &provided->sources, error))
            return false;
    OWNED char *student = format_string("%s/student", skeleton);
    OWNED char *optional = format_string("%s/optional", skeleton);
    OWNED char *shorter = format_string("%s/shorter", skeleton);
    OWNED char *parts = format_string("%s/parts.ini", skeleton);
    return sources_read(skeleton, "", "exports.txt", &provided->sources, error) &&
           sources_read(skeleton, "", "parts.ini", &provided->sources, error) &&
           parts_read(parts, &provided->parts, error) &&
           (!folder_exists(shorter) ||
            sources_read(shorter, "", "*.c", &provided->shorter_stubs, error)) &&
           (!folder_exists(optional) ||
            sources_read(optional, "", "*.c", &provided->optional_stubs, error)) &&
           sources_read(student, "", "*.[ch]", &provided->stubs, error);
}

static bool run(const char *folder, const char *tool, const char *flags, struct error *error)
{
    return tool_run(folder, tool, flags, NULL, BLAME_HOST, NULL, error);
}

/* The first release left these names free, so a solution's own definition must win. */
#define LATER_NAMES \
    "-W large_* -W frame_allocate_large -W pte_map_like -W tag_count -W tlb_flush_tag"

static bool build_kernel(const char *folder, const struct submission *sources, struct error *error)
{
    OWNED_STRINGS files = {0};
    ARRAY_FOR_EACH (file, &sources->files)
        if ((text_ends_with(file->name, ".c") || text_ends_with(file->name, ".S")) &&
            !text_starts_with(file->name, "user/") && strcmp(file->name, "arch/rom.S") != 0)
            strings_add(&files, "%s", file->name);
    return tool_run(folder, "gcc", KERNEL_FLAGS " -O1 -nostdlib -r -Wa,--noexecstack -o provided.o",
                    (const char *const *)files.items, BLAME_HOST, NULL, error) &&
           run(folder, "gcc", PREPROCESS " arch/kernel.ld -o kernel.lds", error) &&
           run(folder, "ld",
               LINK_FLAGS
               " -T kernel.lds --unresolved-symbols=ignore-all provided.o -o symbols.elf",
               error) &&
           run(folder, "objcopy",
               "--wildcard --keep-global-symbols=exports.txt " LATER_NAMES " provided.o", error) &&
           run(folder, "gcc", "-nostdinc -I. -c arch/rom.S", error) &&
           run(folder, "objcopy", "-O binary -j .text rom.o rom.bin", error);
}

static bool build_user_library(const char *folder, struct error *error)
{
    return run(folder, "gcc",
               PROGRAM_FLAGS " user/access.S user/user.c user/steps.c kernel/string.c", error) &&
           run(folder, "gcc", PREPROCESS " user/program.ld -o program.lds", error) &&
           run(folder, "ld", PROGRAM_LINK_FLAGS " steps.o -o steps.elf", error);
}

static bool build_if_missing(struct provided *provided, struct error *error)
{
    const struct submission *sources = &provided->sources;
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "provided", error);
    OWNED_BUFFER version = {0};
    if (folder == NULL || !tool_version(folder, "gcc", &version, error))
        return false;
    provided->hash = DIGEST(
        {.text = buffer_text(&version)}, {.text = KERNEL_FLAGS PROGRAM_LINK_FLAGS},
        {.text = submission_hash(&provided->headers).hex}, {.text = submission_hash(sources).hex});
    provided->folder = format_string("%s/%.24s", provided->workspace->cache, provided->hash.hex);
    return cached_are_sound(provided->folder, products) ||
           (sources_write(&provided->headers, folder, "", error) &&
            sources_write(sources, folder, "", error) && build_kernel(folder, sources, error) &&
            build_user_library(folder, error) &&
            cached_keep_all(folder, provided->folder, products, error));
}

bool provided_build(const struct workspace *workspace, struct provided *provided,
                    struct error *error)
{
    *provided = (struct provided){.workspace = workspace, .build_seconds = BUILD_SECONDS};
    bool ok = read_skeleton(provided, error) && build_if_missing(provided, error);
    if (!ok)
        error->blame = BLAME_HOST;
    return ok || fail_within(error, "cannot build the provided kernel");
}

void provided_free(struct provided *provided)
{
    submission_free(&provided->headers);
    submission_free(&provided->sources);
    submission_free(&provided->stubs);
    submission_free(&provided->optional_stubs);
    submission_free(&provided->shorter_stubs);
    parts_free(&provided->parts);
    free(provided->folder);
    *provided = (struct provided){0};
}

bool program_build(const struct provided *provided, const char *name, const char *source,
                   char **path, struct error *error)
{
    static const char *const library[] = {"program.lds", "access.o", "user.o", "string.o", NULL};
    *path = format_string("%s/program-%.24s.elf", provided->folder, DIGEST({.text = source}).hex);
    if (cached_is_sound(*path))
        return true;
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "program", error);
    if (folder == NULL)
        return false;
    OWNED char *built = format_string("%s/program.elf", folder);
    bool ok = sources_write(&provided->headers, folder, "", error) &&
              cached_fetch_all(provided->folder, folder, library, error) &&
              file_write_in(folder, "program.c", source, strlen(source), error) &&
              tool_run(folder, "gcc", PROGRAM_FLAGS " program.c", NULL, BLAME_INPUT, NULL, error) &&
              tool_run(folder, "ld", PROGRAM_LINK_FLAGS " program.o -o program.elf", NULL,
                       BLAME_INPUT, NULL, error) &&
              cached_keep(built, *path, error);
    return ok || fail_within(error, "cannot build the test program %s", name) ||
           fail_secretly(error);
}
