#include "run/assignment.h"

#include "base/files.h"
#include "base/text.h"
#include "run/look_up.h"
#include "run/stubs.h"
#include "sandbox/sandbox.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define PROGRAM_LIMIT ((size_t)256 << 20)

/* Bochs is too large to read on every start. Its size tells one build from another. */
static bool hash_tools(struct assignment *assignment, struct error *error)
{
    OWNED_BUFFER program = {0};
    OWNED_SUBMISSION scripts = {0};
    OWNED char *bochs = sandbox_find_program("bochs-bin");
    struct stat status = {0};
    bool ok =
        file_read("/proc/self/exe", PROGRAM_LIMIT, &program, error) &&
        sources_read(assignment->workspace.home, "grader/machine", "bochsrc", &scripts, error) &&
        sources_read(assignment->workspace.home, "grader/gdb", "*.gdb", &scripts, error);
    struct hasher hasher = hasher_start();
    hasher_add(&hasher, program.data, program.size);
    assignment->tools = DIGEST(
        {.text = hasher_finish(&hasher).hex}, {.text = submission_hash(&scripts).hex},
        {.text = assignment->provided.hash.hex},
        {.number = bochs != NULL && stat(bochs, &status) == 0 ? (uint64_t)status.st_size : 0});
    if (!ok)
        error->blame = BLAME_HOST;
    return ok;
}

bool assignment_open(struct assignment *assignment, struct error *error)
{
    *assignment = (struct assignment){0};
    if (!workspace_open(&assignment->workspace, error))
        return false;
    assignment->stub_folder = format_string("%s/skeleton/student", assignment->workspace.home);
    return provided_build(&assignment->workspace, &assignment->provided, error) &&
           hash_tools(assignment, error);
}

static char *given_or(const char *given, const char *home, const char *name)
{
    return given != NULL ? copy_string(given) : format_string("%s/%s", home, name);
}

/* Nobody is told that a file of a dropped part is missing. */
static bool narrow_stubs(struct assignment *assignment, struct error *error)
{
    OWNED_SUBMISSION kept = stubs_narrow(&assignment->provided, &assignment->suite);
    if (digests_agree(submission_hash(&kept), submission_hash(&assignment->provided.stubs)))
        return true;
    free(assignment->stub_folder);
    assignment->stub_folder = workspace_folder(&assignment->workspace, "stubs", error);
    return assignment->stub_folder != NULL &&
           sources_write(&kept, assignment->stub_folder, "", error);
}

bool assignment_read_suite(struct assignment *assignment, const struct strings *left_out,
                           struct error *error)
{
    struct test_sources sources = {assignment->workspace.home, &assignment->provided.stubs,
                                   &assignment->provided.optional_stubs, &assignment->reference};
    suite_free(&assignment->suite);
    if (!suite_read(assignment->tests_folder, &assignment->provided.parts, left_out,
                    &assignment->suite, error))
        return false;
    ARRAY_FOR_EACH (entry, &assignment->suite.entries) {
        if (!test_look_up(&entry->test, &sources, error)) {
            assignment->suite.culprit = entry->test.path;
            return test_fail(&entry->test, error);
        }
    }
    return narrow_stubs(assignment, error);
}

bool assignment_read_tests(struct assignment *assignment, const char *tests_folder,
                           const char *reference_folder, struct error *error)
{
    assignment->tests_folder = given_or(tests_folder, assignment->workspace.home, "tests");
    assignment->reference_folder =
        given_or(reference_folder, assignment->workspace.home, "reference");
    assignment->tests_were_named = tests_folder != NULL;
    assignment->reference_was_named = reference_folder != NULL;
    if ((reference_folder != NULL || folder_exists(assignment->reference_folder)) &&
        !intake_read(assignment->reference_folder, assignment->stub_folder, &assignment->reference,
                     error))
        return fail_within(error, "cannot read the reference");
    return assignment_read_suite(assignment, &(struct strings){0}, error);
}

bool assignment_build_reference(struct assignment *assignment, struct error *error)
{
    if (assignment->reference_kernel.folder != NULL)
        return true;
    if (assignment->reference.files.count == 0)
        return fail(error, BLAME_INPUT, "there is no reference in %s",
                    assignment->reference_folder);
    if (kernel_build(&assignment->provided, &assignment->reference, &assignment->reference_kernel,
                     error))
        return true;
    kernel_free(&assignment->reference_kernel);
    error->blame = BLAME_HOST;
    fail_within(error, "cannot build the reference");
    return fail_secretly(error);
}

void assignment_start_servers(struct assignment *assignment, const struct test *test)
{
    for (uint32_t cpus = 2; cpus <= CPU_MAX; cpus++)
        if (cpus == test->machine.boot.cpus || test->generation.runs > 0)
            fork_servers_start(&assignment->servers, &assignment->provided, cpus);
}

bool assignment_boot(struct assignment *assignment, const struct run_spec *spec,
                     struct outcome *outcome, struct error *error)
{
    assignment_start_servers(assignment, spec->test);
    struct bench bench = {&assignment->provided, .servers = &assignment->servers};
    return bench_run(&bench, spec, outcome, error);
}

static bool is_out_of_reach(const struct assignment *assignment, const char *file,
                            struct error *error)
{
    OWNED char *path = realpath(file, NULL);
    if (path == NULL)
        return true;
    OWNED_FOLDER folder = workspace_folder(&assignment->workspace, "secrets", error);
    OWNED_BUFFER printed = {0};
    const char *const argv[] = {"head", "-c", "1", path, NULL};
    struct sandbox_job job = {
        .argv = argv, .folder = folder, .compiler = "gcc", .input = -1, .cpu_seconds = 5};
    struct sandbox_outcome outcome;
    if (folder == NULL || !sandbox_run(&job, 4096, &printed, &outcome, error))
        return false;
    return outcome.exit_status != 0 ||
           fail(error, BLAME_HOST, "the sandbox cannot keep a submission from reading %s: %s", path,
                sandbox_protections().unprivileged
                    ? "close its folder to other users with chmod 700"
                    : "use a kernel with Landlock, or run as root");
}

bool assignment_check_secrets(const struct assignment *assignment, struct error *error)
{
    OWNED_STRINGS secrets = {0};
    ARRAY_FOR_EACH (entry, &assignment->suite.entries)
        if (entry->test.is_hidden && secrets.count == 0)
            strings_add(&secrets, "%s", entry->test.path);
    if (assignment->reference.files.count > 0)
        strings_add(&secrets, "%s/student/fault.c", assignment->reference_folder);
    if (secrets.count > 0)
        strings_add(&secrets, "%s/.git/HEAD", assignment->workspace.home);
    for (size_t i = 0; i < secrets.count; i++)
        if (!is_out_of_reach(assignment, secrets.items[i], error))
            return false;
    return true;
}

void assignment_close(struct assignment *assignment)
{
    fork_servers_stop(&assignment->servers);
    kernel_free(&assignment->reference_kernel);
    submission_free(&assignment->reference);
    suite_free(&assignment->suite);
    provided_free(&assignment->provided);
    free(assignment->stub_folder);
    strings_free(&assignment->warnings);
    free(assignment->tests_folder);
    free(assignment->reference_folder);
    workspace_close(&assignment->workspace);
}
