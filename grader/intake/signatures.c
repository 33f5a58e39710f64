/* Tells an archive from other files without opening it. */
#include "intake/names.h"
#include "intake/walk.h"

#include <string.h>

#define SIGNATURE(offset, bytes)         \
    {                                    \
        offset, sizeof(bytes) - 1, bytes \
    }

static const struct signature {
    size_t offset, size;
    const char *bytes;
} signatures[] = {
    SIGNATURE(0, "PK\3\4"),
    SIGNATURE(257, "ustar"),
    SIGNATURE(0, "7z\xBC\xAF\x27\x1C"),
    SIGNATURE(0, "Rar!\x1A\7"),
    SIGNATURE(0, "\x1F\x8B"),
    SIGNATURE(0, "\x1F\x9D"),
    SIGNATURE(0, "BZh"),
    SIGNATURE(0, "\xFD\x37zXZ"),
    SIGNATURE(0, "\x28\xB5\x2F\xFD"),
    SIGNATURE(0, "\x04\x22\x4D\x18"),
    SIGNATURE(0, "LZIP"),
};

bool walk_is_archive(const char *path, const struct buffer *start)
{
    if (name_is_archive(path))
        return true;
    if (start == NULL || name_is_document(path))
        return false;
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        const struct signature *next = &signatures[i];
        if (start->size >= next->offset + next->size &&
            memcmp(start->data + next->offset, next->bytes, next->size) == 0)
            return true;
    }
    return false;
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
