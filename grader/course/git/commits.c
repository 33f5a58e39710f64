#include "course/git/commits.h"

#include "base/pattern.h"
#include "base/text.h"
#include "intake/listing.h"
#include "intake/names.h"
#include "sandbox/sandbox.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/statvfs.h>

#define OUTPUT_BYTES_MAX ((size_t)8 << 20)
#define MEMORY_MAX ((size_t)4 << 30)
#define FREE_BYTES_MIN ((uint64_t)1 << 20)
#define CPU_SECONDS 60
#define HASH "([0-9a-f]{40}|[0-9a-f]{64})"
#define ARGUMENTS(...) ((const char *const[]){"git", __VA_ARGS__, NULL})

static bool is_disk_full(const char *folder)
{
    struct statvfs disk;
    return statvfs(folder, &disk) == 0 && disk.f_blocks > 0 &&
           (uint64_t)disk.f_bavail * disk.f_frsize < FREE_BYTES_MIN;
}

static bool refuse_output(const struct git_copy *copy, const char *output, struct error *error)
{
    OWNED char *said = text_excerpt(output, strcspn(output, "\n"), 200);
    const char *cause = copy->borrows      ? ", which borrows objects from another repository"
                        : copy->is_partial ? ", which is a partial clone"
                                           : "";
    return fail(error, BLAME_INPUT, "git cannot read its repository%s: %s", cause, said);
}

static bool run_git(const struct git_copy *copy, const char *const *argv, struct buffer *output,
                    struct error *error)
{
    struct sandbox_job job = {
        .argv = argv,
        .environment = (const char *const[]){"GIT_DIR=.", "GIT_CONFIG_NOSYSTEM=1",
                                             "GIT_CONFIG_GLOBAL=/dev/null", "GIT_ATTR_NOSYSTEM=1",
                                             "GIT_NO_REPLACE_OBJECTS=1", NULL},
        .folder = copy->folder,
        .readable = (const char *const[]){"/dev/urandom", NULL}, /* to name its temporary files */
        .input = -1,
        .memory_limit = MEMORY_MAX,
        .file_size_limit = INTAKE_ARCHIVE_BYTES_MAX,
        .cpu_seconds = CPU_SECONDS};
    struct sandbox_outcome outcome;
    buffer_clear(output);
    if (!sandbox_run(&job, OUTPUT_BYTES_MAX, output, &outcome, error))
        return false;
    if (outcome.out_of_time || outcome.output_was_cut || outcome.signal == SIGXFSZ)
        return fail(error, BLAME_INPUT, "git cannot read its repository: it is too large");
    if (outcome.signal != 0)
        return fail(error, BLAME_HOST, "git was ended by signal %d", outcome.signal);
    if (outcome.exit_status != 0 && is_disk_full(copy->folder))
        return fail(error, BLAME_HOST, "git has no room on the disk of the scratch folder");
    return outcome.exit_status == 0 || refuse_output(copy, buffer_text(output), error);
}

static struct commit_hash hash_of(const char *text)
{
    struct commit_hash hash = {{0}};
    memcpy(hash.hex, text, strnlen(text, sizeof hash.hex - 1));
    return hash;
}

/* `range` is two of git's arguments. A line that is no commit is git's word of some damage. */
static bool list_commits(const struct git_copy *copy, const char *const range[2],
                         commit_list *commits, struct error *error)
{
    static struct pattern form = {.expression = "^([0-9]{1,11}) ([0-9]{1,11}) " HASH " " HASH
                                                "?( " HASH ")?[ 0-9a-f]*$"};
    OWNED char *limit = format_string("--max-count=%d", COMMITS_MAX);
    OWNED_BUFFER output = {0};
    if (!run_git(copy,
                 ARGUMENTS("log", "--format=%ct %at %H %P", "--date-order", limit, range[0],
                           range[1], "--"),
                 &output, error))
        return false;
    for (char *rest = output.data; rest != NULL && *rest != '\0';) {
        const char *line = strsep(&rest, "\n");
        OWNED_STRINGS parts = {0};
        if (!pattern_match(&form, line, &parts))
            return refuse_output(copy, line, error);
        ARRAY_PUSH(commits, (struct commit){hash_of(parts.items[3]),
                                            {hash_of(parts.items[4]), hash_of(parts.items[6])},
                                            .time = strtol(parts.items[1], NULL, 10),
                                            .written = strtol(parts.items[2], NULL, 10)});
    }
    return true;
}

bool repository_list(const struct repository *repository, const struct commit_hash *tip,
                     const struct commit_hash *known, commit_list *commits, struct error *error)
{
    OWNED char *second = known != NULL ? format_string("^%s", known->hex) : copy_string(tip->hex);
    return list_commits(&repository->copy, (const char *const[]){tip->hex, second}, commits, error);
}

/* `head` stays empty unless a bundle names it. */
static bool read_branches(struct repository *repository, struct commit_hash *head,
                          struct error *error)
{
    static struct pattern form = {.expression = "^" HASH " (refs/(heads|remotes)/(.+)|[^ ]+)$"};
    const struct git_copy *copy = &repository->copy;
    OWNED_BUFFER output = {0};
    if (!run_git(copy,
                 copy->is_bundle ? ARGUMENTS("bundle", "unbundle", GIT_COPY_BUNDLE)
                                 : ARGUMENTS("for-each-ref", "--format=%(objectname) %(refname)",
                                             "refs/heads", "refs/remotes"),
                 &output, error))
        return false;
    for (char *rest = output.data; rest != NULL && *rest != '\0';) {
        const char *line = strsep(&rest, "\n");
        OWNED_STRINGS parts = {0};
        if (!pattern_match(&form, line, &parts))
            return refuse_output(copy, line, error);
        const char *name = parts.items[4];
        if (strcmp(parts.items[2], "HEAD") == 0)
            *head = hash_of(parts.items[1]);
        else if (name[0] != '\0' && strcmp(name_last_part(name), "HEAD") != 0)
            ARRAY_PUSH(&repository->branches,
                       (struct branch){copy_string(name), hash_of(parts.items[1]),
                                       strcmp(parts.items[3], "remotes") == 0});
    }
    return true;
}

/* HEAD names no commit. If the branches agree, they stand in for it. */
static bool replace_head(struct repository *repository, struct commit_hash *head,
                         struct error *error)
{
    if (repository->branches.count == 0)
        return fail(error, BLAME_INPUT, "its git repository has no commit");
    OWNED_BUFFER names = {0};
    bool agree = true;
    *head = repository->branches.items[0].tip;
    ARRAY_FOR_EACH (branch, &repository->branches) {
        buffer_format(&names, "%s%s", names.size > 0 ? ", " : "", branch->name);
        agree &= strcmp(branch->tip.hex, head->hex) == 0;
    }
    OWNED char *shown = entry_show(names.data);
    if (agree && !repository->copy.is_bundle)
        text_set(&repository->doubt, "HEAD names no commit, so the branch %s was graded",
                 repository->branches.items[0].name);
    return agree ||
           fail(error, BLAME_INPUT,
                "HEAD names no commit, and the work may be on any of these branches: %s", shown);
}

bool repository_open(const struct workspace *workspace, const struct handins *handins,
                     const struct attempt *attempt, struct repository *repository,
                     struct error *error)
{
    struct git_copy *copy = &repository->copy;
    struct commit_hash head = {{0}};
    copy->folder = workspace_folder(workspace, "git", error);
    if (copy->folder == NULL || !git_copy_make(handins, attempt, copy, error) ||
        !read_branches(repository, &head, error))
        return false;
    if (!copy->is_bundle && copy->head_branch == NULL)
        head = hash_of("HEAD");
    ARRAY_FOR_EACH (branch, &repository->branches)
        if (!branch->is_remote && strcmp(branch->name, or_empty(copy->head_branch)) == 0)
            head = branch->tip;
    if ((head.hex[0] == '\0' && !replace_head(repository, &head, error)) ||
        !list_commits(copy, (const char *const[]){"--first-parent", head.hex}, &repository->commits,
                      error))
        return false;
    copy->is_shallow |= repository->commits.count == COMMITS_MAX;
    return repository->commits.count > 0 ||
           fail(error, BLAME_INPUT, "git lists no commit of its repository");
}

/* A partial clone may lack only large files, which are no sources. */
static bool write_archive(const struct git_copy *copy, const char *hash, bool *lacks_files,
                          struct error *error)
{
    OWNED_BUFFER output = {0};
    if (run_git(copy, ARGUMENTS("archive", "-o", "commit.tar", hash), &output, error))
        return true;
    *lacks_files = copy->is_partial && error->blame == BLAME_INPUT;
    return *lacks_files &&
           run_git(copy, ARGUMENTS("archive", "-o", "commit.tar", hash, ":(icase)*.[ch]"), &output,
                   error);
}

bool repository_read(const struct repository *repository, const char *hash, const char *stub_folder,
                     struct submission *submission, struct error *error)
{
    OWNED char *archive = format_string("%s/commit.tar", repository->copy.folder);
    OWNED_LISTING listing = {0};
    bool lacks_files = false;
    *submission = (struct submission){0};
    if (!write_archive(&repository->copy, hash, &lacks_files, error) ||
        !listing_read(&(struct container){.path = archive}, &listing, error))
        return fail_within(error, "commit %.12s", hash);
    if (intake_from_listing(&listing, stub_folder, submission, error)) {
        submission->may_lack_files = lacks_files;
        return true;
    }
    if (error->blame == BLAME_INPUT && listing.files.count + listing.archives.count == 0)
        error->blame = BLAME_SUBMISSION;
    return fail_within(error, "commit %.12s", hash);
}

void repository_close(struct repository *repository)
{
    folder_discard(&repository->copy.folder);
    free(repository->copy.head_branch);
    ARRAY_FOR_EACH (branch, &repository->branches)
        free(branch->name);
    free(repository->branches.items);
    free(repository->commits.items);
    free(repository->doubt);
}
