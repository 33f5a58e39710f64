#include "course/download/download.h"

#include "base/counts.h"
#include "base/files.h"
#include "base/hash.h"
#include "base/pattern.h"
#include "base/text.h"
#include "intake/intake.h"
#include "intake/names.h"
#include "intake/signatures.h"

#include <endian.h>
#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH_MAX = 32, TEXT_BYTES_MAX = 512 };

/* Some of these cannot be read. Their senders still need a row that says so. */
static struct pattern archive_ending = {
    .expression = "^\\.(zip|rar|7z|tar(-[0-9]+)?|t[gxb]z2?|tzst|gz|xz|bz2|zst|lz[4o]?|lzma|z)$"};

struct survey {
    struct download *download;
    const struct strings *stubs;
    size_t nodes;
    bool is_inside; /* of an archive in the download */
};

struct inner {
    const char *path;
    const struct walk *walk;
};

static bool walk_whole(const char *path, const struct walk *walk, struct error *error)
{
    struct walk whole = *walk;
    whole.entries_max = DOWNLOAD_ENTRIES_MAX;
    whole.archive_bytes_max = DOWNLOAD_BYTES_MAX;
    /* One student's bomb is skipped here, and refused when it is read. */
    whole.unpacked_bytes_max = UINT64_MAX;
    return walk_container(&(struct container){.path = path}, &whole, error);
}

bool download_walk(const char *path, const struct spool *spool, const struct walk *walk,
                   struct error *error)
{
    enum spool_answer answer = spool_walk(spool, walk->only, walk, error);
    if (answer == SPOOL_NOT_KEPT || (answer == SPOOL_NOTHING && !file_exists(path)))
        return walk_whole(path, walk, error);
    return answer != SPOOL_FAILED;
}

static enum visit visit_member(void *context, const struct entry *entry, struct error *error)
{
    const struct inner *inner = context;
    OWNED char *path = format_string("%s/%s", inner->path, entry->path);
    struct entry member = *entry;
    member.path = path;
    return inner->walk->visit(inner->walk->context, &member, error);
}

bool download_walk_inner(const char *path, const struct buffer *bytes, const struct walk *walk,
                         struct error *error)
{
    struct walk whole = {.visit = visit_member,
                         .context = &(struct inner){path, walk},
                         .entries_max = INTAKE_ENTRIES_MAX,
                         .archive_bytes_max = INTAKE_ARCHIVE_BYTES_MAX,
                         .unpacked_bytes_max = INTAKE_UNPACKED_BYTES_MAX};
    return walk_container(&(struct container){path, bytes}, &whole, error);
}

char *node_stem(const struct node *node)
{
    static struct pattern tar = {.expression = "^(.+)\\.tar(-[0-9]+)?\\.[a-z0-9]+$"};
    OWNED_STRINGS groups = {0};
    const char *dot = strrchr(node->name, '.');
    if ((!node->is_archive && !node->is_bundle) || dot == NULL || dot == node->name)
        return copy_string(node->name);
    if (pattern_match(&tar, node->name, &groups))
        return copy_string(groups.items[1]);
    return format_string("%.*s", (int)(dot - node->name), node->name);
}

/* Two signs are enough for a bare one, so that one that is damaged is still known for what it is.
 */
static void count_repositories(struct node *node)
{
    size_t signs = 0;
    ARRAY_FOR_EACH (child, &node->children) {
        const char *name = (*child)->name;
        signs += strcmp(name, "HEAD") == 0 || strcmp(name, "objects") == 0 ||
                 strcmp(name, "refs") == 0 || strcmp(name, "packed-refs") == 0;
        count_repositories(*child);
        node->repositories += (*child)->repositories;
    }
    node->is_bare = signs >= 2;
    if (node->has_git || node->is_bare || node->is_bundle)
        node->repositories = 1;
}

char *node_find_repository(const struct node *node)
{
    if (node->has_git || node->is_bare || node->is_bundle)
        return format_string("%s%s", node->path, node->has_git ? "/.git" : "");
    char *best = NULL;
    ARRAY_FOR_EACH (child, &node->children) {
        OWNED char *found = node_find_repository(*child);
        if (found != NULL && (best == NULL || strlen(found) < strlen(best))) {
            free(best);
            best = TAKE(found);
        }
    }
    return best;
}

static struct node *child_named(struct survey *survey, struct node *parent, const char *name)
{
    if (parent->last_asked != NULL && strcmp(parent->last_asked->name, name) == 0)
        return parent->last_asked;
    size_t low = 0;
    for (size_t high = parent->children.count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(parent->children.items[middle]->name, name);
        if (order == 0)
            return parent->last_asked = parent->children.items[middle];
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    struct node *child = allocate(sizeof *child);
    child->path = allocate(strlen(parent->path) + strlen(name) + sizeof "/");
    stpcpy(stpcpy(stpcpy(child->path, parent->path), parent->parent != NULL ? "/" : ""), name);
    child->name = name_last_part(child->path);
    child->parent = parent;
    child->kind = ENTRY_FOLDER;
    ARRAY_PUSH(&parent->children, child);
    struct node **place = parent->children.items + low;
    memmove(place + 1, place, (parent->children.count - 1 - low) * sizeof(struct node *));
    *place = child;
    survey->nodes++;
    return child;
}

/* The node of `*path`, or the last that is listed on the way to it. `*path` keeps the rest. */
static struct node *descend(struct survey *survey, const char **path)
{
    struct node *node = survey->download->root;
    for (unsigned depth = 0; **path != '\0' && depth < DEPTH_MAX; depth++) {
        if (strcasecmp(node->name, "student") == 0 || strcmp(node->name, "skeleton") == 0 ||
            (survey->is_inside && survey->nodes > DOWNLOAD_ENTRIES_MAX))
            break;
        size_t length = strcspn(*path, "/");
        OWNED char *name = checked(strndup(*path, length));
        node = child_named(survey, node, name);
        *path += length + strspn(*path + length, "/");
    }
    return node;
}

static const char *expected_end(const struct survey *survey, const char *name)
{
    for (const char *end = name; *end != '\0'; end += *end != '\0') {
        if (name_find(survey->stubs, end) != NULL)
            return end;
        end += strcspn(end, "_-. ");
    }
    return NULL;
}

/* Of a large file, only the start is ever looked at, unless it is an archive or git's. */
static bool is_needed_whole(const struct entry *entry, const struct buffer *bytes)
{
    static struct pattern of_git = {.expression = "(^|/)(objects/|packed-refs$|shallow$)"};
    return entry->size <= INTAKE_SOURCE_BYTES_MAX || walk_is_archive(entry->path, bytes) ||
           bytes_are_bundle(bytes) || pattern_match(&of_git, entry->path, NULL);
}

/* Reads a file into `bytes`. A failure shows again when the student's work is read. */
static void read_entry(const struct entry *entry, struct spool *spool, struct buffer *bytes)
{
    struct error ignored;
    bool is_read =
        entry->kind != ENTRY_FILE || entry_read(entry, INTAKE_ARCHIVE_BYTES_MAX, bytes, &ignored);
    if (spool == NULL)
        return;
    char target[PATH_MAX];
    struct buffer kept = *bytes;
    if (entry->kind == ENTRY_LINK) {
        long length = entry->read(entry->source, target, sizeof target, &(const char *){NULL});
        kept = (struct buffer){target, length > 0 ? (size_t)length : 0, 0};
    } else if (kept.size > WALK_START_BYTES && !is_needed_whole(entry, bytes)) {
        kept.size = WALK_START_BYTES;
    }
    spool_add(spool, entry, is_read ? &kept : NULL);
}

static enum visit note_entry(void *context, const struct entry *entry, struct error *error);

/* Its members count for it. One that cannot be opened may hold anything, unless it is only text. */
static size_t look_inside(struct survey *survey, const struct entry *entry,
                          const struct buffer *bytes)
{
    struct walk walk = {.visit = note_entry, .context = survey};
    struct error ignored;
    bool was_opened = false;
    if (!survey->is_inside) {
        survey->is_inside = true;
        was_opened = download_walk_inner(entry->path, bytes, &walk, &ignored);
        survey->is_inside = false;
    }
    bool is_text = bytes->size == entry->size && strlen(buffer_text(bytes)) == bytes->size;
    return was_opened || is_text ? 0 : WORK_WHOLE;
}

/* As digest_number gives it, without the way through hex digits, which is slow for a whole class.
 */
static uint64_t number_so_far(struct hasher hasher)
{
    uint64_t number;
    sha256_digest(&hasher.context, sizeof number, (uint8_t *)&number);
    return be64toh(number);
}

/* Also with a second ending, as in fault.c.txt. */
static bool is_named_as_source(const char *name)
{
    static struct pattern source_name = {.expression = "\\.[ch](\\.[a-z]+)?$"};
    return strpbrk(name, "chCH") != NULL && pattern_match(&source_name, name, NULL);
}

static void note_file(struct survey *survey, const struct entry *entry, struct node *node,
                      const char *rest, const struct buffer *bytes)
{
    const char *name = name_last_part(entry->path);
    bool is_file = entry->kind == ENTRY_FILE;
    const char *ending = strrchr(name, '.');
    bool is_source = is_named_as_source(name);
    bool is_archive =
        (ending != NULL && ending != name && pattern_match(&archive_ending, ending, NULL)) ||
        (is_file && !is_source && walk_is_archive(name, bytes));
    if (rest[0] == '\0') {
        node->kind = entry->kind;
        node->is_archive = is_archive;
        node->is_bundle = text_ends_with(name, ".bundle") || bytes_are_bundle(bytes);
        node->parent->has_spreadsheet |=
            ending != NULL && (strcasecmp(ending, ".xls") == 0 || strcasecmp(ending, ".xlsx") == 0);
        node->expected = is_source ? expected_end(survey, node->name) : NULL;
        if (text_ends_with(name, ".txt") && node->text == NULL)
            node->text = format_string("%.*s", TEXT_BYTES_MAX, buffer_text(bytes));
    }
    size_t work = is_source || entry->kind == ENTRY_UNREADABLE;
    if (is_archive)
        work = is_file ? look_inside(survey, entry, bytes) : WORK_WHOLE;
    struct hasher of_text = hasher_start();
    hasher_add_text(&of_text, buffer_text(bytes));
    struct hasher hasher = hasher_start();
    hasher_add_text(&hasher, rest[0] != '\0' ? rest : name);
    hasher_add(&hasher, buffer_text(bytes), bytes->size);
    uint64_t content = is_archive ? 0 : number_so_far(of_text);
    for (struct node *above = node; above->parent != NULL; above = above->parent) {
        above->sum += number_so_far(hasher);
        above->work += work;
        above->content += content;
        hasher_add_text(&hasher, above->name);
    }
}

static void note_repository(struct survey *survey, const char *path)
{
    const char *mark = strstr(path, "/.git");
    if (mark == NULL || strcspn(mark + strlen("/.git"), "/") > 0 ||
        strstr(path, "__MACOSX") != NULL)
        return;
    OWNED char *folder = format_string("%.*s", (int)(mark - path), path);
    const char *rest = folder;
    struct node *node = descend(survey, &rest);
    node->has_git |= rest[0] == '\0';
}

static bool is_of_system(const char *path)
{
    static struct pattern system_file = {.expression =
                                             "^(__MACOSX|\\._[^/]*|\\.DS_Store|\\.git)(/|$)"};
    for (const char *part = path; *part != '\0'; part += strspn(part, "/")) {
        if ((*part == '.' || *part == '_') && pattern_match(&system_file, part, NULL))
            return true;
        part += strcspn(part, "/");
    }
    return false;
}

static enum visit note_entry(void *context, const struct entry *entry, struct error *error)
{
    static struct pattern outside = {.expression = "^(/|\\.\\.?/|[^/]*[\\:])"};
    (void)error;
    struct survey *survey = context;
    const char *rest = entry->path;
    OWNED_BUFFER bytes = {0};
    bool is_spooled = entry->in_archive && !survey->is_inside;
    bool is_system_file = is_of_system(rest);
    if (is_spooled || !is_system_file)
        read_entry(entry, is_spooled ? &survey->download->spool : NULL, &bytes);
    if (entry->kind == ENTRY_ESCAPING && pattern_match(&outside, rest, NULL)) {
        strings_add(&survey->download->escaping, "%s", rest);
        return VISIT_NEXT;
    }
    if (is_system_file) {
        note_repository(survey, rest);
        return VISIT_SKIP_FOLDER;
    }
    struct node *node = descend(survey, &rest);
    if (entry->kind != ENTRY_FOLDER)
        note_file(survey, entry, node, rest, &bytes);
    return VISIT_NEXT;
}

bool download_read(const char *path, const struct strings *stubs, struct download *download,
                   struct error *error)
{
    *download = (struct download){.root = allocate(sizeof(struct node))};
    *download->root = (struct node){.path = copy_string(""), .name = "", .kind = ENTRY_FOLDER};
    struct survey survey = {.download = download, .stubs = stubs};
    bool ok = walk_whole(path, &(struct walk){.visit = note_entry, .context = &survey}, error);
    spool_finish(&download->spool);
    count_repositories(download->root);
    return ok || fail_within(error, "%s", path);
}

struct fetching {
    const char *path;
    struct buffer *bytes;
};

static enum visit fetch_file(void *context, const struct entry *entry, struct error *error)
{
    const struct fetching *fetching = context;
    bool ok = strcmp(entry->path, fetching->path) != 0 ||
              entry_read(entry, INTAKE_ARCHIVE_BYTES_MAX, fetching->bytes, error);
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

static enum visit spool_member(void *spool, const struct entry *entry, struct error *error)
{
    (void)error;
    OWNED_BUFFER bytes = {0};
    read_entry(entry, spool, &bytes);
    return VISIT_NEXT;
}

/* Of an archive that cannot be read to its end, no member counts: each student gets the error. */
static void spool_inner(const char *path, const char *inner, struct spool *spool)
{
    OWNED_BUFFER bytes = {0};
    struct error ignored;
    size_t count = spool->members.count;
    struct walk fetch = {fetch_file, &(struct fetching){inner, &bytes}, .only = inner};
    if (!download_walk(path, spool, &fetch, &ignored) ||
        !download_walk_inner(inner, &bytes, &(struct walk){spool_member, .context = spool},
                             &ignored))
        spool->members.count = count;
    spool_finish(spool);
}

struct spool download_take_spool(const char *path, struct download *download,
                                 const struct strings *places)
{
    OWNED_COUNTS opened = {0};
    ARRAY_FOR_EACH (place, places) {
        const char *rest = *place;
        const struct node *archive = NULL;
        for (const struct node *node = descend(&(struct survey){.download = download}, &rest);
             node != download->root; node = node->parent)
            archive = node->is_archive ? node : archive;
        if (archive != NULL && counts_of(&opened, archive->path) == 0) {
            counts_add(&opened, archive->path, 1);
            spool_inner(path, archive->path, &download->spool);
        }
    }
    return TAKE(download->spool);
}

static void node_free(struct node *node)
{
    ARRAY_FOR_EACH (child, &node->children)
        node_free(*child);
    free(node->children.items);
    free(node->path);
    free(node->text);
    free(node);
}

void download_free(struct download *download)
{
    if (download->root != NULL)
        node_free(download->root);
    strings_free(&download->escaping);
    spool_free(&download->spool);
    *download = (struct download){0};
    malloc_trim(0); /* or the fork for each student would take longer in a larger class */
}
