#include "course/git/git_copy.h"

#include "base/files.h"
#include "base/pattern.h"
#include "base/text.h"
#include "course/download/extract.h"
#include "intake/names.h"
#include "intake/signatures.h"

enum {
    OBJECTS_MAX = 200000,
    TEXT_BYTES_MAX = 1 << 20,
    POINTER_PARTS_MAX = 8, /* of the end of an absolute path, which is looked for in the download */
};

struct copying {
    struct git_copy *copy;
    size_t bytes;
    bool is_sha256;
    struct buffer head;
    struct buffer pointer; /* a .git that is a file */
};

static bool write_entry(struct copying *copying, const char *path, const struct buffer *bytes,
                        struct error *error)
{
    const char *name = name_last_part(path);
    OWNED char *folder = format_string("%s/%.*s", copying->copy->folder, (int)(name - path), path);
    copying->bytes += bytes->size;
    return folder_create(folder, error) &&
           file_write_in(folder, name, bytes->data, bytes->size, error);
}

/* The repository is one file: a bundle, or a .git that says where the folder is. */
static bool copy_file(struct copying *copying, const struct entry *entry, struct error *error)
{
    struct entry named = *entry;
    named.path = "its git repository";
    OWNED_BUFFER bytes = {0};
    if (!entry_read(&named, INTAKE_UNPACKED_BYTES_MAX, &bytes, error))
        return false;
    const char *text = buffer_text(&bytes);
    if (text_starts_with(text, "gitdir: ")) {
        buffer_add(&copying->pointer, text, strcspn(text, "\r\n"));
        return true;
    }
    if (!bytes_are_bundle(&bytes))
        return fail(error, BLAME_INPUT, "its git repository is a file, but no git bundle");
    copying->copy->is_bundle = true;
    copying->is_sha256 = text_starts_with(text, "# v3 git bundle\n@object-format=sha256\n");
    return write_entry(copying, GIT_COPY_BUNDLE, &bytes, error);
}

static bool read_format(struct copying *copying, const struct entry *config, struct error *error)
{
    static struct pattern sha256 = {.expression = "\n[ \t]*objectformat *= *sha256"};
    OWNED_BUFFER text = {0};
    bool ok = entry_read(config, TEXT_BYTES_MAX, &text, error);
    copying->is_sha256 = pattern_match(&sha256, buffer_text(&text), NULL);
    return ok;
}

static bool copy_part(struct copying *copying, const struct entry *entry, struct error *error)
{
    static struct pattern wanted = {
        .expression = "^(packed-refs|shallow|refs(/(heads|remotes)(/.+)?)?|"
                      "objects/([0-9a-f]{2}/[0-9a-f]+|pack/[^./]+\\.(pack|idx)))$"};
    const char *path = entry->path;
    struct git_copy *copy = copying->copy;
    copy->is_shallow |= strcmp(path, "shallow") == 0;
    copy->is_partial |= text_ends_with(path, ".promisor");
    copy->borrows |= strcmp(path, "objects/info/alternates") == 0;
    if (path[0] == '\0')
        return copy_file(copying, entry, error);
    if (strcmp(path, "reftable/tables.list") == 0)
        return fail(error, BLAME_INPUT,
                    "its git repository keeps its branches as a reftable, which cannot be read; "
                    "replace it with the file from `git bundle create NAME.bundle --all`");
    if (strcmp(path, "HEAD") == 0)
        return entry_read(entry, TEXT_BYTES_MAX, &copying->head, error);
    if (strcmp(path, "config") == 0)
        return read_format(copying, entry, error);
    if (strcmp(name_last_part(path), "HEAD") == 0)
        return true; /* a remote's, which often names a branch that is gone */
    /* A branch that was passed over here would silently be at its older place in packed-refs. */
    OWNED_BUFFER bytes = {0};
    return entry->kind == ENTRY_ESCAPING || !pattern_match(&wanted, path, NULL) ||
           (entry_read(entry, INTAKE_UNPACKED_BYTES_MAX - copying->bytes, &bytes, error) &&
            write_entry(copying, path, &bytes, error));
}

static enum visit copy_entry(void *copying, const struct entry *entry, struct error *error)
{
    return entry->kind == ENTRY_FOLDER || copy_part(copying, entry, error) ? VISIT_NEXT
                                                                           : VISIT_FAILED;
}

static bool copy_from(const struct handins *handins, char *path, struct copying *copying,
                      struct error *error)
{
    /* A clone on the same disk shares its objects by hard links. */
    struct walk walk = {copy_entry, copying, OBJECTS_MAX, .reads_hard_links = true};
    return extract_walk(handins, path, &walk, error);
}

static enum visit take_text(void *text, const struct entry *entry, struct error *error)
{
    return entry_read(entry, TEXT_BYTES_MAX, text, error) ? VISIT_NEXT : VISIT_FAILED;
}

static bool read_text(const struct handins *handins, const char *folder, const char *name,
                      struct buffer *text)
{
    OWNED char *path = format_string("%s/%s", folder, name);
    struct walk walk = {take_text, text, .entries_max = 1, .reads_hard_links = true};
    struct error ignored;
    buffer_clear(text);
    return extract_walk(handins, path, &walk, &ignored) && text->size > 0;
}

/*
 * The folder in the download that the .git file at `file` names, or NULL; `head` gets its HEAD. An
 * absolute path is from before the download was moved or packed, so only its end is looked for.
 */
static char *find_target(const struct handins *handins, const char *file, const char *target,
                         struct buffer *head)
{
    bool is_absolute = target[0] == '/' || (target[0] != '\0' && target[1] == ':');
    if (!is_absolute) {
        OWNED char *folder = name_resolve(file, target);
        return folder != NULL && read_text(handins, folder, "HEAD", head) ? TAKE(folder) : NULL;
    }
    for (const char *end = target; (end = strchr(end, '/')) != NULL;) {
        if (name_depth(++end) >= POINTER_PARTS_MAX || strchr(end, '/') == NULL)
            continue;
        for (size_t length = strlen(file); length-- > 0;) {
            if (length > 0 && file[length - 1] != '/')
                continue;
            OWNED char *folder = format_string("%.*s%s", (int)length, file, end);
            if (read_text(handins, folder, "HEAD", head))
                return TAKE(folder);
        }
    }
    return NULL;
}

/* Whether the folder of a worktree or submodule names the .git file at `file` as its own. */
static bool points_back(const struct handins *handins, const char *folder, const char *file,
                        const struct upload *upload)
{
    static struct pattern setting = {.expression = "\n[ \t]*worktree = \"?([^\"\r\n]+)"};
    OWNED_BUFFER text = {0};
    OWNED_STRINGS parts = {0};
    OWNED char *back = NULL;
    if (read_text(handins, folder, "gitdir", &text))
        back = copy_string(text_trim(text.data));
    else if (read_text(handins, folder, "config", &text) &&
             pattern_match(&setting, buffer_text(&text), &parts))
        back = format_string("%s/.git", parts.items[1]);
    OWNED char *own_end =
        format_string("/%s", file + (name_last_part(upload->source) - upload->source));
    return back != NULL && text_ends_with(back, own_end);
}

/* A student could point to a classmate's repository, so one outside the upload must point back. */
static bool follow_pointer(const struct handins *handins, const struct attempt *attempt,
                           struct copying *copying, struct error *error)
{
    static struct pattern of_worktree = {.expression = "^(.+)/worktrees/[^/]+$"};
    const char *file = attempt->repository;
    const char *target = copying->pointer.data + strlen("gitdir: ");
    OWNED char *shown = entry_show(target);
    OWNED_BUFFER head = {0};
    OWNED_STRINGS parts = {0};
    OWNED char *folder = find_target(handins, file, target, &head);
    if (folder == NULL)
        return fail(error, BLAME_INPUT, "its .git file points to %s, which is not in the download",
                    shown);
    char *common = pattern_match(&of_worktree, folder, &parts) ? parts.items[1] : folder;
    bool is_own = false;
    ARRAY_FOR_EACH (upload, &attempt->uploads)
        is_own |=
            name_lies_in(file, upload->source) &&
            (name_lies_in(common, upload->source) || points_back(handins, folder, file, upload));
    if (!is_own)
        return fail(error, BLAME_INPUT,
                    "its .git file points to %s, which may be somebody else's repository", shown);
    bool ok = copy_from(handins, common, copying, error);
    buffer_free(&copying->head);
    copying->head = TAKE(head);
    return ok;
}

static bool write_text(const struct copying *copying, const char *name, const char *text,
                       struct error *error)
{
    return file_write_in(copying->copy->folder, name, text, strlen(text), error);
}

/* Two folders must be there, if empty. A commit's attributes could leave files out of an archive.
 */
static bool complete(struct copying *copying, struct error *error)
{
    static const char *const folders[] = {"refs", "objects", "info"};
    static struct pattern branch = {.expression = "^ref: refs/heads/([^\r\n]+)"};
    struct git_copy *copy = copying->copy;
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        OWNED char *folder = format_string("%s/%s", copy->folder, folders[i]);
        if (!folder_create(folder, error))
            return false;
    }
    OWNED_STRINGS parts = {0};
    if (pattern_match(&branch, buffer_text(&copying->head), &parts))
        copy->head_branch = copy_string(parts.items[1]);
    if (copy->is_bundle)
        buffer_add_text(&copying->head, "ref: refs/heads/main\n");
    if (copying->head.size == 0)
        return fail(error, BLAME_INPUT, "the file HEAD of its git repository is missing or empty");
    OWNED char *config =
        format_string("[core]\nrepositoryformatversion = 1\n[pack]\nthreads = 1\n%s",
                      copying->is_sha256 ? "[extensions]\nobjectformat = sha256\n" : "");
    return write_text(copying, "HEAD", copying->head.data, error) &&
           write_text(copying, "config", config, error) &&
           write_text(
               copying, "info/attributes",
               "* -export-ignore -export-subst -text -ident -filter -working-tree-encoding\n",
               error);
}

bool git_copy_make(const struct handins *handins, const struct attempt *attempt,
                   struct git_copy *copy, struct error *error)
{
    struct copying copying = {.copy = copy};
    bool ok = copy_from(handins, attempt->repository, &copying, error) &&
              (copying.pointer.size == 0 || follow_pointer(handins, attempt, &copying, error)) &&
              complete(&copying, error);
    buffer_free(&copying.head);
    buffer_free(&copying.pointer);
    return ok;
}
