#include "trace/source.h"

#include "base/text.h"
#include "trace/trace.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

#define PIECE_BYTES ((size_t)1 << 20)
#define UNCUT_BYTES_MAX ((size_t)2 << 30)

static bool refuse(const struct trace_source *source, struct error *error)
{
    return fail(error, BLAME_INPUT, "it cannot be read to its end: %s",
                or_empty(archive_error_string(source->archive)));
}

/* Where the text may be cut, or 0. UTF-16 is read whole, and a long line is cut between two words.
 */
static size_t find_cut(const struct buffer *text)
{
    if (memchr(text->data, '\0', PIECE_BYTES) != NULL)
        return 0;
    const char *cut = memrchr(text->data, '\n', text->size);
    cut = cut != NULL ? cut : memrchr(text->data, '\r', text->size - 1);
    for (const char *end = " ,;\t";
         cut == NULL && *end != '\0' && memchr(text->data, '#', text->size) == NULL; end++)
        cut = memrchr(text->data, *end, text->size);
    return cut != NULL ? (size_t)(cut + 1 - text->data) : 0;
}

bool trace_source_next(struct trace_source *source, struct error *error)
{
    char block[1 << 16];
    struct buffer *rest = &source->rest;
    size_t cut = 0;
    for (size_t wanted = PIECE_BYTES; cut == 0 && !source->has_ended;) {
        ssize_t size = archive_read_data(source->archive, block, sizeof block);
        if (size < 0)
            return refuse(source, error);
        source->has_ended = size == 0;
        source->bytes += (size_t)size;
        buffer_add(rest, block, (size_t)size);
        if (source->bytes > TRACE_BYTES_MAX || rest->size > UNCUT_BYTES_MAX)
            return fail(error, BLAME_INPUT, "it is larger than the limit of %zu GiB",
                        (source->bytes > TRACE_BYTES_MAX ? TRACE_BYTES_MAX : UNCUT_BYTES_MAX) >>
                            30);
        if (rest->size < wanted)
            continue;
        cut = find_cut(rest);
        wanted *= 2;
        if (memmem(rest->data, PIECE_BYTES, "\0\0\0\0\0\0\0\0", 8) != NULL)
            return fail(error, BLAME_INPUT, "not text: it holds binary data");
    }
    cut = cut > 0 ? cut : rest->size;
    buffer_clear(&source->piece);
    buffer_add(&source->piece, buffer_text(rest), cut);
    rest->size -= cut;
    if (cut > 0)
        memmove(rest->data, rest->data + cut, rest->size + 1);
    return text_decode(&source->piece, error);
}

bool trace_source_open(struct trace_source *source, int descriptor, const char *bytes, size_t size,
                       struct error *error)
{
    struct archive *archive = checked(archive_read_new());
    struct archive_entry *entry = NULL;
    *source = (struct trace_source){.archive = archive};
    archive_read_support_filter_gzip(archive);
    archive_read_support_filter_xz(archive);
    archive_read_support_filter_bzip2(archive);
    archive_read_support_filter_zstd(archive);
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    int status = descriptor >= 0 ? archive_read_open_fd(archive, descriptor, 1 << 16)
                                 : archive_read_open_memory(archive, bytes, size);
    status = status == ARCHIVE_OK ? archive_read_next_header(archive, &entry) : status;
    if (status < ARCHIVE_WARN)
        return refuse(source, error);
    source->has_ended = status == ARCHIVE_EOF;
    source->packing = archive_filter_count(archive) > 1 ? archive_filter_name(archive, 0) : NULL;
    return trace_source_next(source, error);
}

void trace_source_close(struct trace_source *source)
{
    archive_read_free(source->archive);
    buffer_free(&source->piece);
    buffer_free(&source->rest);
}
