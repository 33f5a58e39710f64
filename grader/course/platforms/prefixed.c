/* No known system: loose files, each with its sender in front, as in ann_fault.c. */
#include "course/platforms/platform.h"

#include <string.h>

static void read_folder(const struct node *folder, label_list *labels)
{
    OWNED_COUNTS prefixes = {0};
    ARRAY_FOR_EACH (child, &folder->children) {
        const struct node *file = *child;
        if (file->expected == file->name)
            return; /* one student's, with the spare copies old_fault.c and new_fault.c */
        if (file->expected == NULL)
            continue;
        OWNED char *prefix = format_string("%.*s", (int)(file->expected - file->name), file->name);
        counts_add(&prefixes, prefix, 1);
    }
    for (size_t i = 0; prefixes.all.count > 1 && i < folder->children.count; i++) {
        const struct node *file = folder->children.items[i];
        OWNED char *name = copy_string(file->name);
        size_t length = strlen(name);
        while (length > 0 && counts_of(&prefixes, name) == 0)
            name[--length] = '\0';
        if (length == 0)
            continue;
        for (size_t end = length; end > 1 && strchr("_-. ", name[end - 1]) != NULL;)
            name[--end] = '\0';
        labels_add(labels, file, name, "", file->name + length);
    }
}

const struct platform platform_prefixed = {
    "prefixed", "loose files with the sender's name in front", .read = read_folder};
