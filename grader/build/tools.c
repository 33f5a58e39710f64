#include "build/tools.h"

#include "base/files.h"
#include "base/text.h"
#include "build/trouble.h"
#include "sandbox/sandbox.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MEMORY_LIMIT ((size_t)384 << 20)
#define FILE_SIZE_LIMIT ((size_t)32 << 20)
#define OUTPUT_LIMIT ((size_t)1 << 20)
#define MESSAGE_LIMIT 1600
#define EMPTY_FILE_SECONDS 0.25 /* about ten times what gcc needs */

#ifdef __x86_64__
#define DEFAULT_CROSS ""
#else
#define DEFAULT_CROSS "x86_64-linux-gnu-"
#endif

static void build_command(struct strings *argv, const char *folder, const char *prefix,
                          const char *tool, const char *flags, const char *const *files)
{
    strings_add(argv, "%s%s", prefix, tool);
    OWNED char *words = copy_string(flags);
    char *rest = NULL;
    for (char *word = strtok_r(words, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest))
        strings_add(argv, "%s", word);
    /* The scratch folder's name must not get into the binary, or no two builds would be equal. */
    if (strcmp(tool, "gcc") == 0)
        strings_add(argv, "-ffile-prefix-map=%s=.", folder);
    for (; files != NULL && *files != NULL; files++)
        strings_add(argv, "%s", *files);
}

/* Warnings may come first and fill the message, so start at the line of the first error. */
static char *essence(const struct buffer *printed)
{
    const char *text = buffer_text(printed);
    const char *start = strstr(text, "error");
    if (start == NULL || printed->size <= MESSAGE_LIMIT)
        start = text;
    while (start > text && start[-1] != '\n')
        start--;
    return text_clean(start, strnlen(start, MESSAGE_LIMIT));
}

static bool needs_floating_point(const char *text)
{
    static const char *const signs[] = {"SSE register", "x87 register", "df2'",     "df3'",
                                        "sf2'",         "sf3'",         "`__float", "`__fix"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(text, signs[i]) != NULL)
            return true;
    return false;
}

static bool lacks_any(const char *text, const char *names)
{
    static const char lead[] = "undefined reference to `";
    for (const char *next = text; (next = strstr(next, lead)) != NULL;) {
        next += strlen(lead);
        OWNED char *name = format_string(" %.*s ", (int)strcspn(next, "'"), next);
        if (strstr(names, name) != NULL)
            return true;
    }
    return false;
}

/* Explains what the tools' words mean to someone who has never been without a C library. */
static void add_kernel_hint(struct error *error)
{
    const char *hint = "";
    if (needs_floating_point(error->message))
        hint = "\nThe kernel has no floating point: use integers.";
    else if (lacks_any(error->message, " printf puts putchar fprintf fputs perror "))
        hint = "\nThe kernel has no C library. Print with kprintf, from kernel/debug.h.";
    else if (lacks_any(error->message, " malloc calloc realloc free "))
        hint = "\nThe kernel has no C library, and no heap. Use a static array, indexed by "
               "page->id (below PAGE_MAX) "
               "or by frame (below FRAME_MAX).";
    else if (strstr(error->message, "undefined reference") != NULL)
        hint = "\nDefine it in student/. The kernel has no C library; kprintf and ASSERT are in "
               "kernel/debug.h.";
    size_t length = strlen(error->message);
    snprintf(error->message + length, sizeof error->message - length, "%s", hint);
}

static bool report_failure(const char *tool, const char *file,
                           const struct sandbox_outcome *outcome, const struct buffer *printed,
                           enum blame blame, struct error *error)
{
    const char *text = buffer_text(printed);
    OWNED char *said = essence(printed);
    if (outcome->out_of_time)
        return fail(error, blame, "%s needed more than %d s of CPU time for %s", tool, TOOL_SECONDS,
                    file);
    if (strstr(text, "out of memory") != NULL || strstr(text, "memory exhausted") != NULL)
        return fail(error, blame, "%s needed more than %zu MiB of memory for %s", tool,
                    MEMORY_LIMIT >> 20, file);
    if (strstr(text, "File size limit exceeded") != NULL || outcome->signal == SIGXFSZ)
        return fail(error, blame, "%s made a file of more than %zu MiB from %s: is an array huge?",
                    tool, FILE_SIZE_LIMIT >> 20, file);
    return fail(error, blame, "%s failed:\n%s", tool, text_trim(said));
}

const char *tools_cross_prefix(void)
{
    const char *cross = getenv("PAGELAB_CROSS");
    return cross != NULL ? cross : DEFAULT_CROSS;
}

bool tools_are_up_to_speed(const char *folder, struct error *error)
{
    OWNED_STRINGS argv = {0};
    OWNED_BUFFER printed = {0};
    build_command(&argv, folder, tools_cross_prefix(), "gcc", "-pipe -c empty.c", NULL);
    struct sandbox_job job = {.argv = (const char *const *)argv.items,
                              .folder = folder,
                              .input = -1,
                              .cpu_seconds = TOOL_SECONDS};
    struct sandbox_outcome outcome;
    return file_write_in(folder, "empty.c", "", 0, error) &&
           sandbox_run(&job, OUTPUT_LIMIT, &printed, &outcome, error) &&
           (outcome.cpu_seconds <= EMPTY_FILE_SECONDS ||
            fail(error, BLAME_HOST,
                 "this host is too slow to build in time: gcc needs %.1f s for an empty file",
                 outcome.cpu_seconds));
}

bool tools_were_in_time(const char *tool, const char *input, double seconds, unsigned limit,
                        struct error *error)
{
    return seconds <= limit ||
           fail(error, BLAME_HOST,
                "%s needed %.1f s of CPU time for %s, and the limit is %u s. A busy host can cause "
                "that, so there is no grade. Try again on an idle host, or make the code quicker "
                "to compile",
                tool, seconds, input, limit);
}

/* False for the host's trouble. It may have passed before we look, so a doubt earns a new try. */
static bool run_on_sound_host(const struct sandbox_job *job, struct buffer *printed,
                              struct sandbox_outcome *outcome, struct error *error)
{
    for (int attempt = 0; attempt < 2; attempt++) {
        buffer_clear(printed);
        if (!sandbox_run(job, OUTPUT_LIMIT, printed, outcome, error))
            return false;
        if (outcome->exit_status == 0 || outcome->output_was_cut)
            return true;
        if (outcome->out_of_time)
            return tools_are_up_to_speed(job->folder, error);
        if (!trouble_rule_out(job, outcome, buffer_text(printed), error))
            return false;
        if (!trouble_is_suspected(outcome, buffer_text(printed)))
            break;
    }
    return true;
}

static bool run_prefixed(const char *folder, const char *prefix, const char *tool,
                         const char *flags, const char *const *files, enum blame blame,
                         struct buffer *output, struct error *error)
{
    OWNED_STRINGS argv = {0};
    OWNED_BUFFER printed = {0};
    build_command(&argv, folder, prefix, tool, flags, files);
    const char *const environment[] = {"SOURCE_DATE_EPOCH=0", NULL};
    struct sandbox_job job = {.argv = (const char *const *)argv.items,
                              .environment = environment,
                              .folder = folder,
                              .input = -1,
                              .blocks_signals = true,
                              .memory_limit = MEMORY_LIMIT,
                              .file_size_limit = FILE_SIZE_LIMIT,
                              .cpu_seconds = TIME_MARGIN * TOOL_SECONDS};
    struct sandbox_outcome outcome;
    if (!run_on_sound_host(&job, &printed, &outcome, error))
        return false;
    if (output != NULL)
        buffer_add(output, printed.data, printed.size);
    const char *file = files != NULL && files[0] != NULL ? files[0] : "its input";
    if (outcome.exit_status != 0)
        return report_failure(tool, file, &outcome, &printed, blame, error);
    return blame != BLAME_SUBMISSION ||
           tools_were_in_time(tool, file, outcome.cpu_seconds, TOOL_SECONDS, error);
}

bool tool_run(const char *folder, const char *tool, const char *flags, const char *const *files,
              enum blame blame, struct buffer *output, struct error *error)
{
    if (run_prefixed(folder, tools_cross_prefix(), tool, flags, files, blame, output, error))
        return true;
    if (error->blame == BLAME_SUBMISSION)
        add_kernel_hint(error);
    return false;
}

bool native_tool_run(const char *folder, const char *tool, const char *flags,
                     const char *const *files, enum blame blame, struct buffer *output,
                     struct error *error)
{
    return run_prefixed(folder, "", tool, flags, files, blame, output, error);
}

bool tool_version(const char *folder, const char *tool, struct buffer *version, struct error *error)
{
    OWNED_BUFFER printed = {0};
    if (!tool_run(folder, tool, "--version", NULL, BLAME_HOST, &printed, error))
        return false;
    buffer_add(version, buffer_text(&printed), strcspn(buffer_text(&printed), "\n"));
    return true;
}
