#include "course/store/repair.h"

#include "base/files.h"
#include "base/text.h"

#include <stdio.h>
#include <unistd.h>

void repair_warn(const char *format, ...)
{
    OWNED char *text = FORMATTED(format);
    OWNED char *clean = text_clean(text, strlen(text));
    fprintf(stderr, "pagelab: warning: %s\n", clean);
}

/* A batch overwrites its reports and tables, and code is never moved from its place. */
static bool goes_aside(const struct stored_file *file)
{
    return !file->is_missing && (file->kind == STORED_RESULTS || file->kind == STORED_RUNS ||
                                 file->kind == STORED_CHANGES);
}

bool repair_begin(const char *folder, struct repair *repair, struct error *error)
{
    if (!inventory_find_damage(folder, &repair->expected, &repair->damaged, error))
        return false;
    ARRAY_FOR_EACH (file, &repair->damaged) {
        OWNED char *path = format_string("%s/%s", folder, file->path);
        OWNED char *aside = format_string("%s" DAMAGED_SUFFIX, path);
        repair_warn("%s is %s; pagelab makes it again if it can", path,
                    file->is_missing ? "missing" : "damaged or was edited");
        if (goes_aside(file) && !file_move(path, aside, error))
            return false;
    }
    return true;
}

void repair_end(const char *folder, const struct repair *repair, inventory *files,
                struct strings *left)
{
    ARRAY_FOR_EACH (file, &repair->damaged) {
        OWNED char *path = format_string("%s/%s", folder, file->path);
        OWNED char *aside = format_string("%s" DAMAGED_SUFFIX, path);
        const struct stored_file *expected = inventory_find(&repair->expected, file->path);
        struct stored_file *now = inventory_find(files, file->path);
        if (now == NULL) {
            repair_warn("%s was not made again, and no grade of this run depends on it%s", path,
                        goes_aside(file) ? "; what is left of it now ends in " DAMAGED_SUFFIX : "");
        } else if (goes_aside(file)) {
            unlink(aside);
        } else if (digests_agree(now->checksum, file->checksum)) {
            strings_add(left, "%s", path);
            now->checksum = expected != NULL ? expected->checksum : now->checksum;
        }
    }
}

void repair_free(struct repair *repair)
{
    inventory_free(&repair->expected);
    inventory_free(&repair->damaged);
}
