#include "sim/check.h"

#include "build/solution.h"
#include "sim/harness/exchange.h"
#include "sim/sound_files.h"

#include <stdlib.h>
#include <string.h>

#define FILE_SIZE_LIMIT ((size_t)8 << 20)
#define CPU_SECONDS 20
#define SYSTEM_PATH "/usr/bin:/bin"
#define SYSTEM_COMPILER "/usr/bin/gcc"

/* The folder is PREFIX/include, where conda puts libcheck's header, but its gcc may not look. */
#define FLAGS \
    "-O0 -fsanitize=address,undefined -fno-sanitize-recover=all -iwithprefix ../../../../include"

/* The sanitizers reserve terabytes of addresses, so they have to limit memory themselves. */
#define TRACE_FORMAT "stack_trace_format='  in %f at %s:%l':strip_path_prefix=./"
#define ADDRESS_OPTIONS "handle_sigill=1:handle_abort=1:hard_rss_limit_mb=512:" TRACE_FORMAT

static const struct native_recipe usual_recipe = {
    .sources = (const char *const[]){"check.c", "check_properties.c", "check_scenarios.c",
                                     "check_script.c", "check_swap.c", "frames.c", "stop.c", NULL},
    .marks = (const char *const[]){"POLICY", "policy.h", "slot_take", "slot_release", NULL},
    .flags = FLAGS,
    .package = "check",
};

static bool is_omitted(const struct provided *provided, const omission_list *omissions,
                       const char *policy)
{
    ARRAY_FOR_EACH (omission, omissions)
        if (file_holds_policy(provided, omission->file, policy))
            return true;
    return false;
}

static bool build_and_run(const struct provided *provided, const struct submission *submission,
                          const struct native_recipe *recipe, const struct strings *policies,
                          struct buffer *report, bool *passed, struct error *error)
{
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "check", error);
    OWNED_OMISSIONS omissions = {0};
    if (folder == NULL ||
        !sound_files_build(provided, submission, recipe, folder, report, &omissions, error))
        return false;
    OWNED_STRINGS argv = {0};
    strings_add(&argv, NATIVE_PROGRAM);
    ARRAY_FOR_EACH (policy, policies)
        strings_add(&argv, "%s%s", is_omitted(provided, &omissions, *policy) ? UNBUILT_MARK : "",
                    *policy);
    ARRAY_FOR_EACH (omission, &omissions) {
        buffer_format(report, "student/%s does not build: %s\n", omission->file->name,
                      omission->failure);
        if (strcmp(omission->file->name, BITMAP_FILE) == 0)
            strings_add(&argv, UNBUILT_MARK SWAP_SUBJECT);
    }
    struct sandbox_job job = {
        .argv = (const char *const *)argv.items,
        .environment = (const char *const[]){"ASAN_OPTIONS=" ADDRESS_OPTIONS, "TEMP=.", NULL},
        .folder = folder,
        .input = -1,
        .uses_sanitizers = true,
        .file_size_limit = FILE_SIZE_LIMIT,
        .cpu_seconds = CPU_SECONDS,
    };
    struct sandbox_outcome outcome;
    if (!native_run(&job, report, &outcome, error))
        return false;
    *passed = outcome.exit_status == 0 && omissions.count == 0;
    if (outcome.exit_status > 1)
        return fail(error, BLAME_HOST, "the tests could not run");
    return outcome.signal == 0 ||
           fail(error, BLAME_SUBMISSION, "the tests ended early: %s", strsignal(outcome.signal));
}

static bool has_other_system_compiler(void)
{
    OWNED char *found = sandbox_find_program("gcc");
    OWNED char *first = found != NULL ? realpath(found, NULL) : NULL;
    OWNED char *system = realpath(SYSTEM_COMPILER, NULL);
    return first != NULL && system != NULL && strcmp(first, system) != 0;
}

/*
 * A gcc with a C library of its own, such as conda's, does not see the system's libcheck, and it
 * may lack the sanitizers. The system's tools then get a turn.
 */
bool check_run(const struct provided *provided, const struct submission *submission,
               const struct strings *policies, struct buffer *report, bool *passed,
               struct error *error)
{
    if (build_and_run(provided, submission, &usual_recipe, policies, report, passed, error))
        return true;
    if (error->blame != BLAME_HOST || getenv("PATH") == NULL || !has_other_system_compiler())
        return false;
    OWNED char *path = copy_string(getenv("PATH"));
    struct native_recipe recipe = usual_recipe;
    recipe.flags =
        FLAGS " -DSYSTEM_TOOLS"; /* keeps the two compilers' objects apart in the cache */
    buffer_clear(report);
    setenv("PATH", SYSTEM_PATH, true);
    bool ok = build_and_run(provided, submission, &recipe, policies, report, passed, error);
    setenv("PATH", path, true);
    return ok;
}
