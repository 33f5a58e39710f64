#include "intake/listing.h"

#include "base/text.h"
#include "intake/charset.h"
#include "intake/names.h"
#include "intake/signatures.h"
#include "intake/submission.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    NESTING_MAX = 4,
    INNER_ARCHIVES_MAX = 16,
    INNER_SHARES = 2, /* all inner archives together may hold this many times what one may */
    LINKS_MAX = 256,  /* that are followed, in one container */
    HOPS_MAX = 8,
};

struct spent {
    unsigned archives;
    size_t entries;
    uint64_t bytes;
};

struct link {
    char *path;
    char *target; /* from the container's top; NULL if it lies outside or is unknown */
    bool was_followed;
};

/* One container. Its first walk lists it; its second fetches inner archives and links' targets. */
struct level {
    struct listing *listing;
    struct spent *spent;
    const char *top; /* stands before its paths in the listing */
    unsigned nesting;
    struct strings archives;
    ARRAY(struct link) links;
};

static const char *const refusals[] = {
    [ENTRY_LINK] = "is a link that leads to no source inside the upload, and is skipped",
    [ENTRY_SPECIAL] = "is a special file; only plain files and folders are accepted",
    [ENTRY_ESCAPING] = "leads out of the archive",
    [ENTRY_UNREADABLE] = "cannot be read",
};

static bool list_level(listing_walker *walker, void *source, struct level level,
                       struct error *error);

/* Takes over what `file` owns. */
static bool add_file(struct level *level, const char *path, struct listed_file file,
                     struct error *error)
{
    file.path = format_string("%s%s", level->top, path);
    file.nesting = level->nesting;
    level->listing->bytes += file.bytes.size;
    if (file.refusal != NULL)
        buffer_free(&file.bytes);
    ARRAY_PUSH(&level->listing->files, file);
    if (level->listing->files.count > INTAKE_ENTRIES_MAX)
        return fail(error, BLAME_INPUT, "it holds more than the limit of %d files and folders",
                    INTAKE_ENTRIES_MAX);
    return level->listing->bytes <= INTAKE_ALL_SOURCES_BYTES_MAX ||
           fail(error, BLAME_INPUT, "its .c and .h files add up to more than the limit of %d bytes",
                INTAKE_ALL_SOURCES_BYTES_MAX);
}

static bool add_irregular(struct level *level, const char *path, enum entry_kind kind,
                          struct error *error)
{
    OWNED char *whole = format_string("%s%s", level->top, path);
    OWNED char *shown = charset_show(whole);
    struct listed_file file = {.refusal = format_string("%s %s", shown, refusals[kind]),
                               .is_skipped = kind == ENTRY_LINK};
    return add_file(level, path, file, error);
}

static bool add_copy(struct level *level, const char *path, const struct listed_file *original,
                     struct error *error)
{
    struct listed_file file = {.is_skipped = original->is_skipped};
    file.refusal = original->refusal != NULL ? copy_string(original->refusal) : NULL;
    buffer_add(&file.bytes, original->bytes.data, original->bytes.size);
    return add_file(level, path, file, error);
}

static struct listed_file read_source(const struct entry *entry)
{
    struct listed_file file = {0};
    struct error refusal;
    if (!entry_read(entry, INTAKE_SOURCE_BYTES_MAX, &file.bytes, &refusal))
        file.refusal = copy_string(refusal.message);
    return file;
}

static void file_free(struct listed_file *file)
{
    free(file->path);
    free(file->refusal);
    buffer_free(&file->bytes);
}

/* Works on names alone, so that nothing outside the container is ever touched. */
static char *resolve(const struct entry *link)
{
    char target[PATH_MAX] = "";
    const char *reason;
    if (link->read(link->source, target, sizeof target - 1, &reason) <= 0 || target[0] == '/')
        return NULL;
    return name_resolve(link->path, target);
}

static bool charge(struct level *level, const struct entry *entry, struct error *error)
{
    level->spent->bytes += entry->size;
    return (++level->spent->entries <= (size_t)INNER_SHARES * INTAKE_ENTRIES_MAX &&
            level->spent->bytes <= (uint64_t)INNER_SHARES * INTAKE_UNPACKED_BYTES_MAX) ||
           fail(error, BLAME_INPUT, "the archives in the upload together hold too much");
}

static enum visit list_entry(void *context, const struct entry *entry, struct error *error)
{
    struct level *level = context;
    const char *path = entry->path;
    bool ok = level->nesting == 0 || charge(level, entry, error);
    if (!ok || (entry->kind == ENTRY_ESCAPING && !entry_refuse(path, refusals[entry->kind], error)))
        return VISIT_FAILED;
    if (name_is_clutter(path) && !name_is_packed_by_make(path)) {
        OWNED char *packed = format_string("%s/submission.tar.gz", path);
        return name_is_packed_by_make(packed) ? VISIT_NEXT : VISIT_SKIP_FOLDER;
    }
    if (entry->kind == ENTRY_LINK && level->links.count < LINKS_MAX)
        ARRAY_PUSH(&level->links, (struct link){copy_string(path), resolve(entry), false});
    else if (entry->kind != ENTRY_FILE && entry->kind != ENTRY_FOLDER)
        ok = add_irregular(level, path, entry->kind, error);
    else if (entry->kind == ENTRY_FILE && (name_is_source(path) || name_is_source_as_text(path)))
        ok = add_file(level, path, read_source(entry), error);
    else if (entry_is_archive(entry))
        strings_add(&level->archives, "%s", path);
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

static bool walk_whole(void *container, const struct walk *walk, struct error *error)
{
    return walk_container(container, walk, error);
}

/* One that cannot be read leaves only its problem behind, since the work may lie beside it. */
static void open_inner(const struct level *outer, const struct entry *entry)
{
    struct listing *listing = outer->listing;
    const struct listing before = *listing;
    OWNED char *path = format_string("%s%s", outer->top, entry->path);
    OWNED char *top = format_string("%s/", path);
    OWNED char *shown = charset_show(path);
    OWNED_BUFFER bytes = {0};
    struct level level = {listing, outer->spent, top, .nesting = outer->nesting + 1};
    struct error error;
    if (level.nesting > NESTING_MAX || ++level.spent->archives > INNER_ARCHIVES_MAX) {
        fail(&error, BLAME_INPUT, "there are too many archives within archives; pack it just once");
    } else if (entry_read(entry, INTAKE_ARCHIVE_BYTES_MAX, &bytes, &error) &&
               list_level(walk_whole, &(struct container){shown, &bytes}, level, &error)) {
        if (listing->files.count > before.files.count && !name_is_archive(path))
            strings_add(&listing->notes, "%s is known by its content as an archive", shown);
        return;
    }
    while (listing->files.count > before.files.count)
        file_free(&listing->files.items[--listing->files.count]);
    listing->bytes = before.bytes;
    strings_add(&listing->archives, "%s", path);
    strings_add(&listing->problems, "%s: %s", shown, error.message);
}

static enum visit fetch_entry(void *context, const struct entry *entry, struct error *error)
{
    struct level *level = context;
    if (entry->kind == ENTRY_FILE && name_find(&level->archives, entry->path) != NULL) {
        open_inner(level, entry);
        return VISIT_NEXT;
    }
    bool ok = true;
    bool was_read = false;
    bool is_wanted = !name_is_clutter(entry->path);
    struct listed_file file = {0};
    ARRAY_FOR_EACH (link, &level->links) {
        if (link->target == NULL || !name_is_source(link->path) ||
            !text_starts_with(link->target, entry->path))
            continue;
        is_wanted = true;
        if (entry->kind != ENTRY_FILE || strcmp(link->target, entry->path) != 0)
            continue;
        file = was_read ? file : read_source(entry);
        was_read = link->was_followed = true;
        ok = ok && add_copy(level, link->path, &file, error);
    }
    file_free(&file);
    is_wanted |= strcmp(name_last_part(entry->path), "build") == 0;
    return !ok ? VISIT_FAILED : is_wanted ? VISIT_NEXT : VISIT_SKIP_FOLDER;
}

/* Lets each link lead straight to where its chain ends. Returns whether a source is to be fetched.
 */
static bool shorten_chains(struct level *level)
{
    bool is_any_source = false;
    ARRAY_FOR_EACH (link, &level->links) {
        for (unsigned hop = 0; hop < HOPS_MAX; hop++) {
            ARRAY_FOR_EACH (next, &level->links) {
                if (next == link || link->target == NULL || strcmp(link->target, next->path) != 0)
                    continue;
                free(link->target);
                link->target = next->target != NULL ? copy_string(next->target) : NULL;
            }
        }
        is_any_source |= link->target != NULL && name_is_source(link->path);
    }
    return is_any_source;
}

/* Copies what was listed, among the first `count` files, in the folder that a link leads to. */
static bool follow_to_folder(struct level *level, struct link *link, size_t count,
                             struct error *error)
{
    OWNED char *folder = format_string("%s%s/", level->top, link->target);
    if (text_starts_with(link->path, folder + strlen(level->top)))
        return true; /* a loop */
    for (size_t i = 0; i < count; i++) {
        const struct listed_file file = level->listing->files.items[i];
        if (file.nesting != level->nesting || !text_starts_with(file.path, folder))
            continue;
        OWNED char *path = format_string("%s/%s", link->path, file.path + strlen(folder));
        link->was_followed = true;
        if (!add_copy(level, path, &file, error))
            return false;
    }
    return true;
}

static bool settle_links(struct level *level, struct error *error)
{
    size_t count = level->listing->files.count;
    ARRAY_FOR_EACH (link, &level->links) {
        if (link->target != NULL && !follow_to_folder(level, link, count, error))
            return false;
        if (!link->was_followed && !add_irregular(level, link->path, ENTRY_LINK, error))
            return false;
        if (!link->was_followed)
            continue;
        OWNED char *path = charset_show(link->path);
        OWNED char *target = charset_show(link->target);
        strings_add(&level->listing->notes, "%s is a link, and is read as a copy of %s", path,
                    target);
    }
    return true;
}

static bool list_level(listing_walker *walker, void *source, struct level level,
                       struct error *error)
{
    struct walk walk = {list_entry, &level, INTAKE_ENTRIES_MAX, INTAKE_ARCHIVE_BYTES_MAX,
                        .unpacked_bytes_max = INTAKE_UNPACKED_BYTES_MAX};
    bool ok = walker(source, &walk, error);
    walk.visit = fetch_entry;
    if (ok && (shorten_chains(&level) || level.archives.count > 0))
        ok = walker(source, &walk, error);
    ok = ok && settle_links(&level, error);
    ARRAY_FOR_EACH (link, &level.links) {
        free(link->path);
        free(link->target);
    }
    free(level.links.items);
    strings_free(&level.archives);
    return ok;
}

bool listing_read_from(listing_walker *walker, void *source, struct listing *listing,
                       struct error *error)
{
    struct spent spent = {0};
    return list_level(walker, source, (struct level){listing, &spent, .top = ""}, error);
}

bool listing_read(const struct container *container, struct listing *listing, struct error *error)
{
    struct container whole = *container;
    return listing_read_from(walk_whole, &whole, listing, error);
}

void listing_free(struct listing *listing)
{
    ARRAY_FOR_EACH (file, &listing->files)
        file_free(file);
    free(listing->files.items);
    strings_free(&listing->archives);
    strings_free(&listing->problems);
    strings_free(&listing->notes);
    *listing = (struct listing){0};
}
