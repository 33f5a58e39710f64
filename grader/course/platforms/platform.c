#include "course/platforms/platform.h"

#include "base/pattern.h"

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
        free(label->number);
        free(label->file);
        free(label->doubt);
    }
    free(labels->items);
    *labels = (label_list){0};
}

/* Moodle puts a group's name and id where it otherwise puts a student's. */
static bool names_a_group(const char *name)
{
    static struct pattern group = {
        .expression = "^(team|group|gruppe|groupe|grupo|gruppo|groep|equipo|[eé]quipe|Équipe)"
                      "[ _-]*([0-9]+|[ _-][^-]+)$"};
    return pattern_match(&group, name, NULL);
}

struct ids sender_ids(const struct platform *platform, const char *name, const char *id)
{
    struct ids ids = {0};
    if (platform != NULL && platform->names_logins)
        ids_add(&ids, ID_LOGIN, name);
    else if (platform == NULL || platform == &platform_prefixed)
        ids_add(&ids, id_kind_by_form(name), name);
    else if (platform->id_kind == ID_PARTICIPANT && names_a_group(name))
        ids_add(&ids, ID_GROUP, id);
    else
        ids_add(&ids, platform->id_kind, id);
    return ids;
}
