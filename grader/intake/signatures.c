/* Tells an archive from other files without opening it. */
#include "intake/signatures.h"

#include "base/text.h"
#include "intake/names.h"

#include <archive.h>
#include <string.h>

#define FORMAT(offset, bytes)                                       \
    {                                                               \
        offset, sizeof(bytes) - 1, bytes, ARCHIVE_FILTER_NONE, NULL \
    }
#define FILTER(bytes, code, name)                                                              \
    {                                                                                          \
        0, sizeof(bytes) - 1, bytes, ARCHIVE_FILTER_##code, archive_read_support_filter_##name \
    }

/* A tar comes first, because it begins with the name of a file, which may be anything. */
static const struct signature signatures[] = {
    FORMAT(257, "ustar"),
    FORMAT(0, "PK\3\4"),
    FORMAT(0, "PK00PK"),
    FORMAT(0, "7z\xBC\xAF\x27\x1C"),
    FORMAT(0, "Rar!\x1A\7"),
    FORMAT(0, "MSCF\0"),
    FORMAT(0, "xar!\0"),
    FORMAT(0, "07070"),    /* cpio */
    FORMAT(0, "\xC7\x71"), /* binary cpio */
    FORMAT(0, "!<arch>\n"),
    FORMAT(0, "WARC/"),
    FORMAT(2, "-lh"),
    FORMAT(0, "\x89LZO"), /* libarchive leaves these three to other programs */
    FORMAT(0, "LRZI"),
    FORMAT(0, "GRZipII"),
    FILTER("\x1F\x8B", GZIP, gzip),
    FILTER("\x1F\x9D", COMPRESS, compress),
    FILTER("BZh", BZIP2, bzip2),
    FILTER("\xFD\x37zXZ", XZ, xz),
    FILTER("\x5D\0\0", LZMA, lzma),
    FILTER("LZIP", LZIP, lzip),
    FILTER("\x28\xB5\x2F\xFD", ZSTD, zstd),
    FILTER("\x50\x2A\x4D\x18", ZSTD, zstd),
    FILTER("\x04\x22\x4D\x18", LZ4, lz4),
    FILTER("\x02\x21\x4C\x18", LZ4, lz4),
    FILTER("begin 6", UU, uu),
    FILTER("begin 7", UU, uu),
    FILTER("begin-base64 ", UU, uu),
    FILTER("\xED\xAB\xEE\xDB", RPM, rpm),
};

const struct signature *signature_find(const struct buffer *start)
{
    for (const struct signature *next = signatures; next < signatures + COUNT_OF(signatures);
         next++)
        if (start->size >= next->offset + next->size &&
            memcmp(start->data + next->offset, next->bytes, next->size) == 0)
            return next;
    return NULL;
}

bool walk_is_archive(const char *path, const struct buffer *start)
{
    return name_is_archive(path) ||
           (start != NULL && signature_find(start) != NULL && !name_is_document(path));
}

bool bytes_are_bundle(const struct buffer *start)
{
    return text_starts_with(buffer_text(start), "# v2 git bundle\n") ||
           text_starts_with(buffer_text(start), "# v3 git bundle\n");
}

bool entry_is_archive(const struct entry *entry)
{
    if (entry->kind != ENTRY_FILE)
        return false;
    char bytes[WALK_START_BYTES];
    const char *reason;
    long size = entry->read(entry->source, bytes, sizeof bytes, &reason);
    OWNED_BUFFER start = {0};
    buffer_add(&start, bytes, size > 0 ? (size_t)size : 0);
    return walk_is_archive(entry->path, &start);
}
