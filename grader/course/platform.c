#include "course/platform.h"

#include "base/text.h"

#include <stdlib.h>

#define PLATFORM_ADDRESS(name) &platform_##name,
const struct platform *const platforms[] = {PLATFORMS(PLATFORM_ADDRESS) NULL};

void labels_read(const struct node *folder, label_list *labels)
{
    for (size_t i = 0; platforms[i] != NULL && labels->count == 0; i++) {
        platforms[i]->read(folder, labels);
        ARRAY_FOR_EACH (label, labels)
            label->platform = platforms[i];
    }
}

struct label *labels_add(label_list *labels, const struct node *node, const char *name,
                         const char *id, const char *file)
{
    ARRAY_PUSH(labels, (struct label){.node = node,
                                      .name = copy_string(name),
                                      .id = copy_string(id),
                                      .file = copy_string(file)});
    return &labels->items[labels->count - 1];
}

void labels_free(label_list *labels)
{
    ARRAY_FOR_EACH (label, labels) {
        free(label->name);
        free(label->id);
        free(label->file);
        free(label->doubt);
    }
    free(labels->items);
    *labels = (label_list){0};
}

const char *row_system_id(const struct row *row)
{
    return row->is_enrolled ? or_empty(row->system_id) : row->id;
}

const char *row_login(const struct row *row)
{
    if (!row->is_enrolled)
        return row->name;
    return or_empty(row->login)[0] != '\0' ? row->login : row->id;
}

time_t label_time(const char *text, const char *format)
{
    struct tm parts = {0};
    const char *end = strptime(text, format, &parts);
    return end != NULL && *end == '\0' ? timegm(&parts) : 0;
}
