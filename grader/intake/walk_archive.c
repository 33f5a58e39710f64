#include "base/memory.h"
#include "base/text.h"
#include "intake/signatures.h"
#include "intake/walkers.h"

#include <archive.h>
#include <archive_entry.h>
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    BLOCK_BYTES = 65536,
    REASON_BYTES = 120,
    LAYERS_MAX = 3, /* of compression, as in a tar.gz that a browser compressed again */
    LAYER_BYTES_MAX = 100 << 20, /* what lies between two layers is held in memory */
};

struct archive_walk {
    const struct walk *walk;
    struct error *error;
    struct archive *archive;
    const char *target; /* of the link being visited */
    size_t entries;
    uint64_t declared_bytes;
    uint64_t read_bytes; /* counted apart, because a zip can understate its sizes */
    char reason[4 * REASON_BYTES];
};

/* libarchive's messages can quote the archive. */
static const char *last_reason(struct archive_walk *state)
{
    const char *message = archive_error_string(state->archive);
    message = message != NULL ? message : "unexpected data";
    OWNED char *clean = text_excerpt(message, strlen(message), REASON_BYTES);
    snprintf(state->reason, sizeof state->reason, "%s", text_trim(clean));
    return state->reason;
}

static long read_member(void *source, void *bytes, size_t size, const char **reason)
{
    struct archive_walk *state = source;
    long count = archive_read_data(state->archive, bytes, size);
    if (count < 0) {
        *reason = last_reason(state);
        return -1;
    }
    state->read_bytes += (uint64_t)count;
    return count;
}

static long read_target(void *source, void *bytes, size_t size, const char **reason)
{
    (void)reason;
    const struct archive_walk *state = source;
    size_t length = strnlen(state->target, size);
    memcpy(bytes, state->target, length);
    return (long)length;
}

/* A backslash ends a part as on Windows, unless it is half of a GBK or Shift-JIS character. */
static size_t legacy_length(const char *part, bool has_slash)
{
    size_t length = 0;
    for (; part[length] != '\0' && part[length] != '/' && part[length] != '\\'; length++) {
        const char *next = part + length + 1;
        if ((uint8_t)part[length] > 0x80 &&
            ((uint8_t)*next >= 0x80 ||
             (*next == '\\' && (has_slash || !isalnum((uint8_t)next[1])))))
            length++;
    }
    return length;
}

/* Drops "." and empty parts. */
static char *normalise(const char *raw, bool *escapes)
{
    struct buffer path = {0};
    bool drive = isalpha((unsigned char)raw[0]) && raw[1] == ':' && strspn(raw + 2, "/\\") > 0;
    *escapes = raw[0] == '/' || raw[0] == '\\' || drive;
    bool is_legacy = !text_is_utf8(raw, strlen(raw));
    bool has_slash = strchr(raw, '/') != NULL;
    for (const char *part = raw; *part != '\0'; part += strspn(part, "/\\")) {
        size_t length = is_legacy ? legacy_length(part, has_slash) : strcspn(part, "/\\");
        *escapes |= length == 2 && text_starts_with(part, "..");
        if (length > 1 || (length == 1 && part[0] != '.')) {
            buffer_add_text(&path, path.size > 0 ? "/" : "");
            buffer_add(&path, part, length);
        }
        part += length;
    }
    return buffer_take(&path);
}

/* A hard link names its target from the top; this gives it from the link, like a symbolic one. */
static char *target_of(struct archive_entry *header, const char *path)
{
    const char *hard = archive_entry_hardlink(header);
    const char *symbolic = archive_entry_symlink(header);
    if (hard == NULL)
        return copy_string(symbolic != NULL ? symbolic : "");
    bool escapes = false;
    OWNED char *target = normalise(hard, &escapes);
    size_t shared = 0;
    for (size_t i = 0; path[i] != '\0' && path[i] == target[i]; i++)
        shared = path[i] == '/' ? i + 1 : shared;
    struct buffer relative = {0};
    for (const char *next = path + shared; (next = strchr(next, '/')) != NULL; next++)
        buffer_add_text(&relative, "../");
    buffer_add_text(&relative, target + shared);
    if (escapes)
        buffer_clear(&relative);
    return buffer_take(&relative);
}

static enum entry_kind kind_of(struct archive_entry *header)
{
    mode_t type = archive_entry_filetype(header);
    if (type == AE_IFLNK || archive_entry_hardlink(header) != NULL)
        return ENTRY_LINK;
    return type == AE_IFREG ? ENTRY_FILE : type == AE_IFDIR ? ENTRY_FOLDER : ENTRY_SPECIAL;
}

/* Comes before an entry is read or skipped, so that a bomb is never unpacked. */
static bool check_unpacked_size(struct archive_walk *state, const struct entry *entry)
{
    uint64_t limit = state->walk->unpacked_bytes_max;
    uint64_t stream_bytes = (uint64_t)archive_filter_bytes(state->archive, 0); /* with headers */
    if (entry->size <= limit - state->declared_bytes && state->read_bytes <= limit &&
        stream_bytes <= limit) {
        state->declared_bytes += entry->size;
        return true;
    }
    OWNED char *reason =
        format_string("takes the archive past the limit of %" PRIu64 " bytes unpacked", limit);
    return entry_refuse(entry->path, reason, state->error);
}

static bool visit_member(struct archive_walk *state, struct archive_entry *header)
{
    const char *raw = archive_entry_pathname(header);
    if (raw == NULL)
        return fail(state->error, BLAME_INPUT, "the name of entry %zu cannot be decoded",
                    state->entries);
    if (strlen(raw) >= PATH_MAX)
        return entry_refuse(raw, "has too long a path", state->error);
    bool escapes = false;
    OWNED char *path = normalise(raw, &escapes);
    struct entry entry = {
        .path = escapes ? raw : path,
        .kind = escapes ? ENTRY_ESCAPING : kind_of(header),
        .size = (uint64_t)archive_entry_size(header),
        .in_archive = true,
        .read = read_member,
        .source = state,
    };
    OWNED char *target = entry.kind == ENTRY_LINK ? target_of(header, path) : NULL;
    state->target = target;
    if (entry.kind == ENTRY_LINK)
        entry.read = read_target;
    if (!check_unpacked_size(state, &entry))
        return false;
    if (entry.path[0] == '\0')
        return true; /* the top folder */
    /* The visitor matches names as it does in a folder: byte by byte, which is also far faster. */
    locale_t utf8 = uselocale(LC_GLOBAL_LOCALE);
    enum visit visit = state->walk->visit(state->walk->context, &entry, state->error);
    uselocale(utf8);
    return visit != VISIT_FAILED;
}

static bool refuse_unknown(struct error *error)
{
    return fail(error, BLAME_INPUT,
                "it is not a complete zip, tar or other archive that can be read");
}

/* Undoes one compression of something that cannot be read as a stream, or is compressed again. */
static bool peel(struct archive_walk *state, struct buffer *inner)
{
    const struct entry layer = {"its content", ENTRY_FILE, .read = read_member, .source = state};
    uint64_t limit = state->walk->unpacked_bytes_max;
    return entry_read(&layer, limit < LAYER_BYTES_MAX ? limit : LAYER_BYTES_MAX, inner,
                      state->error) &&
           (inner->size > 0 || refuse_unknown(state->error));
}

/* Either visits the members, or fills `inner`. */
static bool visit_members(struct archive_walk *state, struct buffer *inner)
{
    for (;;) {
        struct archive_entry *header;
        int status = archive_read_next_header(state->archive, &header);
        if (status == ARCHIVE_EOF)
            return true;
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return fail(state->error, BLAME_INPUT, "the archive is damaged: %s",
                        last_reason(state));
        if (archive_format(state->archive) == ARCHIVE_FORMAT_RAW)
            return peel(state, inner);
        if (!walk_count_entry(state->walk, &state->entries, state->error) ||
            !visit_member(state, header))
            return false;
    }
}

/*
 * Left to itself libarchive unpacks gzip within gzip, where no limit sees the inner sizes, and
 * starts a program for a compression that it lacks. So it gets one filter, and a built-in one.
 */
static bool set_filter(struct archive *archive, const struct signature *signature,
                       const struct buffer *start)
{
    if (signature->support(archive) != ARCHIVE_OK)
        return false;
    if (signature->filter != ARCHIVE_FILTER_COMPRESS)
        return archive_read_append_filter(archive, signature->filter) == ARCHIVE_OK;
    /* Appending this one crashes. It is found just once if its first code is a byte other than
     * 0x1F. */
    return start->size > 4 && start->data[3] != 0x1F && (start->data[4] & 1) == 0;
}

static bool choose_readers(struct archive *archive, const struct buffer *start)
{
    const struct signature *signature = signature_find(start);
    archive_read_support_format_tar(archive);
    archive_read_support_format_cpio(archive);
    if (signature != NULL && signature->support != NULL)
        return archive_read_support_format_raw(archive) == ARCHIVE_OK &&
               set_filter(archive, signature, start);
    /* Only a zip's directory, at its end, tells links from files and proves the zip whole. */
    archive_read_support_format_zip_seekable(archive);
    /* Not mtree, whose entries are read from the host's own files. */
    static const int formats[] = {ARCHIVE_FORMAT_7ZIP, ARCHIVE_FORMAT_RAR, ARCHIVE_FORMAT_RAR_V5,
                                  ARCHIVE_FORMAT_CAB,  ARCHIVE_FORMAT_LHA, ARCHIVE_FORMAT_ISO9660,
                                  ARCHIVE_FORMAT_XAR,  ARCHIVE_FORMAT_AR,  ARCHIVE_FORMAT_WARC};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        archive_read_support_format_by_code(archive, formats[i]);
    return true;
}

static bool open_archive(struct archive_walk *state, int descriptor, const struct buffer *bytes)
{
    char first[WALK_START_BYTES];
    long size = bytes == NULL ? pread(descriptor, first, sizeof first, 0) : 0;
    const struct buffer start = {first, size > 0 ? (size_t)size : 0, 0};
    if (!choose_readers(state->archive, bytes != NULL ? bytes : &start))
        return refuse_unknown(state->error);
    int status = bytes != NULL
                     ? archive_read_open_memory(state->archive, buffer_text(bytes), bytes->size)
                     : archive_read_open_fd(state->archive, descriptor, BLOCK_BYTES);
    return status == ARCHIVE_OK || refuse_unknown(state->error);
}

static bool walk_layer(int descriptor, const struct buffer *bytes, unsigned layer,
                       const struct walk *walk, struct error *error)
{
    if (layer > LAYERS_MAX)
        return fail(error, BLAME_INPUT, "it is compressed too many times over; pack it just once");
    struct archive_walk state = {.walk = walk, .error = error, .archive = archive_read_new()};
    if (state.archive == NULL)
        return fail(error, BLAME_HOST, "out of memory");
    OWNED_BUFFER inner = {0};
    bool ok = open_archive(&state, descriptor, bytes) && visit_members(&state, &inner);
    archive_read_free(state.archive);
    return ok && (inner.size == 0 || walk_layer(-1, &inner, layer + 1, walk, error));
}

static void set_zone(const char *zone)
{
    if (zone != NULL)
        setenv("TZ", zone, 1);
    else
        unsetenv("TZ");
    tzset();
}

bool walk_archive(int descriptor, const struct buffer *bytes, const struct walk *walk,
                  struct error *error)
{
    /* libarchive converts names to the locale's encoding, and loses those that do not fit. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t previous = uselocale(utf8);
    /* It also converts each member's time, for which the C library would look up the zone anew. */
    const char *setting = getenv("TZ");
    OWNED char *zone = setting != NULL ? copy_string(setting) : NULL;
    set_zone("UTC0");
    bool ok = walk_layer(descriptor, bytes, 1, walk, error);
    set_zone(zone);
    uselocale(previous);
    if (utf8 != NULL)
        freelocale(utf8);
    return ok;
}
