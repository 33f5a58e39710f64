#include "course/commits.h"

#include "base/files.h"
#include "base/text.h"
#include "course/pattern.h"
#include "course/portion.h"
#include "intake/listing.h"
#include "intake/names.h"
#include "sandbox/sandbox.h"

#include <stdlib.h>

#define COMMITS_MAX "10000"
#define OUTPUT_BYTES_MAX ((size_t)2 << 20)
#define MEMORY_MAX ((size_t)4 << 30)
#define CPU_SECONDS 60
#define OBJECTS_MAX 200000

struct copying {
    struct repository *repository;
    size_t bytes;
};

/* Neither config nor hooks, and no `alternates`, which would name objects elsewhere. */
static enum visit copy_entry(void *context, const struct entry *entry, struct error *error)
{
    static struct pattern wanted = {.expression =
                                        "^(HEAD|packed-refs|shallow|refs/heads/.+|objects/"
                                        "([0-9a-f]{2}/[0-9a-f]+|pack/[^/]+\\.(pack|idx)))$"};
    struct copying *copying = context;
    if (entry->kind != ENTRY_FILE || !pattern_match(&wanted, entry->path, NULL))
        return VISIT_NEXT;
    const char *name = name_last_part(entry->path);
    OWNED char *folder = format_string("%s/%.*s", copying->repository->folder,
                                       (int)(name - entry->path), entry->path);
    OWNED_BUFFER bytes = {0};
    bool ok = entry_read(entry, INTAKE_UNPACKED_BYTES_MAX - copying->bytes, &bytes, error) &&
              folder_create(folder, error) &&
              file_write_in(folder, name, bytes.data, bytes.size, error);
    copying->bytes += bytes.size;
    copying->repository->is_shallow |= strcmp(entry->path, "shallow") == 0;
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

/* `refs` must be there, if empty. A commit's attributes could leave files out of its archive. */
static bool complete(const char *folder, struct error *error)
{
    static const char attributes[] =
        "* -export-ignore -export-subst -text -ident -filter -working-tree-encoding\n";
    OWNED char *references = format_string("%s/refs", folder);
    OWNED char *info = format_string("%s/info", folder);
    return folder_create(references, error) && folder_create(info, error) &&
           file_write_in(info, "attributes", attributes, strlen(attributes), error);
}

static bool run_git(const struct repository *repository, const char *const *argv,
                    struct buffer *output, struct error *error)
{
    struct sandbox_job job = {
        .argv = argv,
        .environment = (const char *const[]){"GIT_DIR=.", "GIT_CONFIG_NOSYSTEM=1",
                                             "GIT_CONFIG_GLOBAL=/dev/null", "GIT_ATTR_NOSYSTEM=1",
                                             "GIT_NO_REPLACE_OBJECTS=1", NULL},
        .folder = repository->folder,
        .input = -1,
        .memory_limit = MEMORY_MAX,
        .file_size_limit = INTAKE_ARCHIVE_BYTES_MAX,
        .cpu_seconds = CPU_SECONDS};
    struct sandbox_outcome outcome;
    if (!sandbox_run(&job, OUTPUT_BYTES_MAX, output, &outcome, error))
        return false;
    OWNED char *said = text_excerpt(buffer_text(output), strcspn(buffer_text(output), "\n"), 200);
    return outcome.exit_status == 0 ||
           fail(error, BLAME_INPUT, "git cannot read its repository: %s",
                outcome.signal != 0 ? "it is too large" : said);
}

bool repository_open(const struct workspace *workspace, const struct handins *handins, char *path,
                     struct repository *repository, struct error *error)
{
    static const char *const list[] = {
        "git", "rev-list", "--timestamp", "--date-order", "-n", COMMITS_MAX, "HEAD", "--", NULL};
    static struct pattern line_form = {.expression = "^([0-9]{1,11}) ([0-9a-f]{40})$"};
    /* A clone on the same disk shares its objects by hard links. */
    struct walk walk = {.visit = copy_entry,
                        .reads_hard_links = true,
                        .context = &(struct copying){repository, 0},
                        .entries_max = OBJECTS_MAX};
    OWNED_BUFFER output = {0};
    repository->folder = workspace_folder(workspace, "git", error);
    if (repository->folder == NULL || !portion_walk(handins, path, &walk, error) ||
        !complete(repository->folder, error) || !run_git(repository, list, &output, error))
        return false;
    for (char *rest = output.data; rest != NULL;) {
        OWNED_STRINGS parts = {0};
        if (!pattern_match(&line_form, strsep(&rest, "\n"), &parts))
            continue;
        struct commit commit = {.time = strtol(parts.items[1], NULL, 10)};
        memcpy(commit.hash, parts.items[2], strlen(parts.items[2]));
        ARRAY_PUSH(&repository->commits, commit);
    }
    return repository->commits.count > 0 ||
           fail(error, BLAME_INPUT, "its git repository has no commit");
}

bool repository_read(const struct repository *repository, const char *hash, const char *stub_folder,
                     struct submission *submission, struct error *error)
{
    OWNED char *archive = format_string("%s/commit.tar", repository->folder);
    OWNED_BUFFER output = {0};
    OWNED_LISTING listing = {0};
    *submission = (struct submission){0};
    return (run_git(repository,
                    (const char *const[]){"git", "archive", "-o", "commit.tar", hash, NULL},
                    &output, error) &&
            listing_read(&(struct container){.path = archive}, &listing, error) &&
            intake_from_listing(&listing, stub_folder, submission, error)) ||
           fail_within(error, "commit %.12s", hash);
}

void repository_close(struct repository *repository)
{
    folder_discard(&repository->folder);
    free(repository->commits.items);
}
