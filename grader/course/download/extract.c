#include "course/download/extract.h"

#include "intake/listing.h"
#include "intake/names.h"

#include <fnmatch.h>
#include <string.h>

struct extraction {
    const struct handins *handins;
    const struct attempt *attempt;
    const struct upload *upload; /* the one being walked */
    const struct walk *walk;     /* the listing's */
    const struct entry *entry;   /* the one being visited */
    size_t entries;
    bool was_found;
    bool was_refused;    /* by the listing */
    bool was_unreadable; /* in part, at least */
};

static long read_entry(void *source, void *bytes, size_t size, const char **reason)
{
    struct extraction *extraction = source;
    long count = extraction->entry->read(extraction->entry->source, bytes, size, reason);
    extraction->was_unreadable |= count < 0;
    return count;
}

static enum visit visit_own(void *context, const struct entry *entry, struct error *error);

/* A folder or an archive that holds this student's uploads among others'. */
static enum visit pass_through(struct extraction *extraction, const struct entry *entry,
                               struct error *error)
{
    OWNED_BUFFER bytes = {0};
    struct walk walk = {.visit = visit_own, .context = extraction};
    bool ok =
        entry->kind != ENTRY_FILE || (entry_read(entry, INTAKE_ARCHIVE_BYTES_MAX, &bytes, error) &&
                                      download_walk_inner(entry->path, &bytes, &walk, error));
    return ok ? VISIT_NEXT : VISIT_FAILED;
}

static enum visit visit_own(void *context, const struct entry *entry, struct error *error)
{
    struct extraction *extraction = context;
    const struct upload *upload = extraction->upload;
    if (!name_lies_in(entry->path, upload->source))
        return name_lies_in(upload->source, entry->path) ? pass_through(extraction, entry, error)
                                                         : VISIT_SKIP_FOLDER;
    extraction->was_found = true;
    const char *rest = entry->path + strlen(upload->source);
    if (entry->kind == ENTRY_FOLDER && rest[0] == '\0')
        return VISIT_NEXT; /* even if the student's name looks like clutter */
    OWNED char *path =
        format_string("%s%s", upload->path, rest + (upload->path[0] == '\0' && rest[0] == '/'));
    struct entry own = {path, entry->kind, entry->size, entry->in_archive, read_entry, extraction};
    extraction->entry = entry;
    extraction->was_unreadable |= entry->kind == ENTRY_UNREADABLE;
    enum visit visit = walk_count_entry(extraction->walk, &extraction->entries, error)
                           ? extraction->walk->visit(extraction->walk->context, &own, error)
                           : VISIT_FAILED;
    extraction->was_refused = visit == VISIT_FAILED;
    return visit;
}

static bool walk_uploads(void *source, const struct walk *walk, struct error *error)
{
    struct extraction *extraction = source;
    extraction->walk = walk;
    extraction->entries = 0;
    const struct handins *handins = extraction->handins;
    bool ok = true;
    for (size_t i = 0; ok && i < extraction->attempt->uploads.count; i++) {
        extraction->upload = &extraction->attempt->uploads.items[i];
        extraction->was_found = false;
        struct walk own = {visit_own, extraction, .reads_hard_links = walk->reads_hard_links,
                           .only = extraction->upload->source};
        ok = download_walk(handins->path, &handins->spool, &own, error) &&
             (extraction->was_found ||
              fail(error, BLAME_HOST, "it is no longer in %s", handins->path));
    }
    extraction->was_unreadable |= !ok && !extraction->was_refused;
    return ok;
}

static bool is_sent_or_named(const struct listing *listing, const char *sent, const char *named)
{
    ARRAY_FOR_EACH (file, &listing->files)
        if (strcasecmp(file->path, sent) == 0 ||
            memmem(buffer_text(&file->bytes), file->bytes.size, named, strlen(named)) != NULL)
            return true;
    return false;
}

/* Canvas calls a clock.c that is uploaded again clock-1.c. A file that is included stays as it is.
 */
static void undo_numbering(struct listing *listing)
{
    ARRAY_FOR_EACH (file, &listing->files) {
        if (fnmatch("?*-+([0-9]).[cChH]", file->path, FNM_EXTMATCH | FNM_PATHNAME) != 0)
            continue;
        const char *dash = strrchr(file->path, '-');
        OWNED char *included = format_string("%s\"", file->path);
        OWNED char *original =
            format_string("%.*s%s", (int)(dash - file->path), file->path, strchr(dash, '.'));
        if (!is_sent_or_named(listing, original, included))
            memcpy(file->path, original, strlen(original) + 1);
    }
}

static bool sent_loose_sources(const struct attempt *attempt)
{
    ARRAY_FOR_EACH (upload, &attempt->uploads)
        if (name_is_source(upload->path))
            return true;
    return false;
}

bool extract_walk(const struct handins *handins, char *path, const struct walk *walk,
                  struct error *error)
{
    struct attempt attempt = {.uploads = {&(struct upload){path, ""}, 1, 1}};
    return walk_uploads(&(struct extraction){.handins = handins, .attempt = &attempt}, walk, error);
}

bool extract_submission(const struct handins *handins, const struct student *student,
                        const struct attempt *attempt, const char *stub_folder,
                        struct submission *submission, struct error *error)
{
    struct extraction extraction = {.handins = handins, .attempt = attempt};
    OWNED_LISTING listing = {0};
    *submission = (struct submission){0};
    bool ok = listing_read_from(walk_uploads, &extraction, &listing, error);
    if (ok && student->platform != NULL && student->platform->numbers_uploads &&
        sent_loose_sources(extraction.attempt))
        undo_numbering(&listing);
    if (ok && intake_from_listing(&listing, stub_folder, submission, error))
        return true;
    if (extraction.was_unreadable)
        error->blame = BLAME_HOST;
    return false;
}
