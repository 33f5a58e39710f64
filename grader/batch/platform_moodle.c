/* NAME_ID_assignsubmission_PLUGIN[_[FILE]], as a folder or flat. The default group has no id. */
#include "batch/pattern.h"
#include "batch/platform.h"

#include <string.h>

#define MARK "_assignsubmission_"

static void read_folder(const struct node *folder, label_list *labels)
{
    static struct pattern with_id = {.expression = "^(.+)_([0-9]+)$"};
    ARRAY_FOR_EACH (child, &folder->children) {
        const char *name = (*child)->name;
        /* Only the first counts, or a student could pick another's id with the name of a file. */
        const char *mark = strstr(name, MARK);
        if (mark == NULL || mark == name)
            continue;
        OWNED char *sender = format_string("%.*s", (int)(mark - name), name);
        OWNED_STRINGS parts = {0};
        bool has_id = pattern_match(&with_id, sender, &parts);
        const char *file = strchrnul(mark + strlen(MARK), '_');
        labels_add(labels, *child, has_id ? parts.items[1] : sender, has_id ? parts.items[2] : "",
                   file + (*file == '_'));
    }
}

const struct platform platform_moodle = {"moodle", "Moodle", read_folder, .has_import = true};
