#include "intake/entry.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum { SHOWN_PATH_BYTES = 200 };

char *entry_show(const char *path)
{
    return text_excerpt(path, strlen(path), SHOWN_PATH_BYTES);
}

bool entry_refuse(const char *path, const char *reason, struct error *error)
{
    OWNED char *shown = entry_show(path);
    return fail(error, BLAME_INPUT, "%s %s", shown, reason);
}

bool entry_read(const struct entry *entry, size_t limit, struct buffer *contents,
                struct error *error)
{
    if (entry->kind != ENTRY_FILE)
        return entry_refuse(entry->path, "is not a plain file", error);
    for (size_t total = 0; entry->size <= limit && total <= limit;) {
        char chunk[65536];
        const char *reason = NULL;
        long size = entry->read(entry->source, chunk, sizeof chunk, &reason);
        if (size < 0) {
            OWNED char *shown = entry_show(entry->path);
            return fail(error, BLAME_INPUT, "cannot read %s: %s", shown, reason);
        }
        buffer_add(contents, chunk, (size_t)size);
        if (size == 0)
            return true;
        total += (size_t)size;
    }
    OWNED char *shown = entry_show(entry->path);
    return fail(error, BLAME_INPUT, "%s is larger than the limit of %zu bytes", shown, limit);
}

bool walk_count_entry(const struct walk *walk, size_t *count, struct error *error)
{
    return ++*count <= walk->entries_max ||
           fail(error, BLAME_INPUT, "it holds more than the limit of %zu files and folders",
                walk->entries_max);
}
