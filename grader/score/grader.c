#include "score/grader.h"

#include "base/files.h"
#include "base/sandbox.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define PROGRAM_LIMIT ((size_t)256 << 20)

static bool hash_file(struct hasher *hasher, const char *folder, const char *name,
                      struct error *error)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED_BUFFER bytes = {0};
    if (!file_read(path, PROGRAM_LIMIT, &bytes, error))
        return false;
    hasher_add(hasher, bytes.data, bytes.size);
    return true;
}

/* Bochs is too large to read on every start. Its size tells one build from another. */
static void hash_emulator(struct hasher *hasher)
{
    OWNED char *folders = copy_string(getenv("PATH") != NULL ? getenv("PATH") : "/usr/bin");
    for (char *rest = folders; rest != NULL;) {
        OWNED char *path = format_string("%s/bochs-bin", strsep(&rest, ":"));
        struct stat status;
        if (stat(path, &status) == 0) {
            hasher_add_number(hasher, (uint64_t)status.st_size);
            return;
        }
    }
}

static bool hash_tools(struct grader *grader, struct error *error)
{
    struct hasher hasher = hasher_start();
    OWNED char *scripts = format_string("%s/grader/gdb", grader->workspace.home);
    OWNED_STRINGS names = {0};
    bool ok = hash_file(&hasher, "/proc/self", "exe", error) &&
              hash_file(&hasher, grader->workspace.home, "grader/machine/bochsrc", error) &&
              folder_list(scripts, "*.gdb", &names, error);
    for (size_t i = 0; ok && i < names.count; i++)
        ok = hash_file(&hasher, scripts, names.items[i], error);
    hash_emulator(&hasher);
    hasher_add_text(&hasher, grader->provided.hash.hex);
    grader->tools = hasher_finish(&hasher);
    if (!ok)
        error->blame = BLAME_HOST;
    return ok;
}

bool grader_open(struct grader *grader, struct error *error)
{
    *grader = (struct grader){0};
    if (!workspace_open(&grader->workspace, error))
        return false;
    grader->stub_folder = format_string("%s/skeleton/student", grader->workspace.home);
    return provided_build(&grader->workspace, &grader->provided, error) &&
           hash_tools(grader, error);
}

static char *given_or(const char *given, const char *home, const char *name)
{
    return given != NULL ? copy_string(given) : format_string("%s/%s", home, name);
}

bool grader_read_tests(struct grader *grader, const char *tests_folder,
                       const char *reference_folder, struct error *error)
{
    grader->tests_folder = given_or(tests_folder, grader->workspace.home, "tests");
    grader->reference_folder = given_or(reference_folder, grader->workspace.home, "reference");
    grader->tests_were_named = tests_folder != NULL;
    grader->reference_was_named = reference_folder != NULL;
    if (!suite_read(grader->tests_folder, &grader->suite, error))
        return false;
    if (reference_folder == NULL && !folder_exists(grader->reference_folder))
        return true;
    return intake_read(grader->reference_folder, grader->stub_folder, &grader->reference, error) ||
           fail_within(error, "cannot read the reference");
}

bool grader_build_reference(struct grader *grader, struct error *error)
{
    if (grader->reference_kernel.folder != NULL)
        return true;
    if (grader->reference.files.count == 0)
        return fail(error, BLAME_INPUT, "there is no reference in %s", grader->reference_folder);
    if (kernel_build(&grader->provided, &grader->reference, &grader->reference_kernel, error))
        return true;
    kernel_free(&grader->reference_kernel);
    error->blame = BLAME_HOST;
    return fail_within(error, "cannot build the reference");
}

static bool is_out_of_reach(const struct grader *grader, const char *file, struct error *error)
{
    OWNED char *path = realpath(file, NULL);
    if (path == NULL)
        return true;
    OWNED_FOLDER folder = workspace_folder(&grader->workspace, "secrets", error);
    OWNED_BUFFER printed = {0};
    const char *const argv[] = {"head", "-c", "1", path, NULL};
    struct sandbox_job job = {.argv = argv, .folder = folder, .input = -1, .cpu_seconds = 5};
    struct sandbox_outcome outcome;
    if (folder == NULL || !sandbox_run(&job, 4096, &printed, &outcome, error))
        return false;
    return outcome.exit_status != 0 ||
           fail(error, BLAME_HOST, "the sandbox cannot keep a submission from reading %s: %s", path,
                sandbox_protections().unprivileged
                    ? "close its folder to other users with chmod 700"
                    : "use a kernel with Landlock, or run as root");
}

bool grader_check_secrets(const struct grader *grader, struct error *error)
{
    OWNED_STRINGS secrets = {0};
    ARRAY_FOR_EACH (entry, &grader->suite.entries)
        if (entry->test.is_hidden && secrets.count == 0)
            strings_add(&secrets, "%s", entry->test.path);
    if (grader->reference.files.count > 0)
        strings_add(&secrets, "%s/student/fault.c", grader->reference_folder);
    if (secrets.count > 0)
        strings_add(&secrets, "%s/.git/HEAD", grader->workspace.home);
    for (size_t i = 0; i < secrets.count; i++)
        if (!is_out_of_reach(grader, secrets.items[i], error))
            return false;
    return true;
}

void grader_close(struct grader *grader)
{
    fork_servers_stop(&grader->servers);
    kernel_free(&grader->reference_kernel);
    submission_free(&grader->reference);
    suite_free(&grader->suite);
    provided_free(&grader->provided);
    free(grader->stub_folder);
    free(grader->tests_folder);
    free(grader->reference_folder);
    workspace_close(&grader->workspace);
}
