#include "suite/parts.h"

#include "base/text.h"
#include "suite/ini_file.h"

#include <stdlib.h>
#include <string.h>

static const char *const feature_names[] = {
    "pin", "read", "shared-mapping", "fork", "daemon", "quotas", "superpages", "tags", NULL};

const struct part_contents *parts_find(const struct parts *parts, const char *name)
{
    ARRAY_FOR_EACH (part, &parts->all)
        if (strcmp(part->name, name) == 0)
            return part;
    return NULL;
}

const struct hook_entry *parts_find_hook(const struct parts *parts, const char *name)
{
    ARRAY_FOR_EACH (hook, &parts->hooks)
        if (strcmp(hook->name, name) == 0)
            return hook;
    return NULL;
}

static bool add_to_part(struct parts *parts, struct part_contents *part, const char *key,
                        const char *word, struct error *error)
{
    enum { REQUIRED, IS_OPTIONAL, POLICIES, STUBS, USES, HOOKS, INDIRECT_HOOKS, BITMAP_HOOKS };
    static const char *const keys[] = {"required",       "optional",     "other-policies",
                                       "stubs",          "uses",         "hooks",
                                       "indirect-hooks", "bitmap-hooks", NULL};
    bool *const answers[] = {&part->is_required, &part->is_optional, &part->takes_other_policies};
    uint32_t index = 0;
    uint32_t feature = 0;
    if (!ini_choice(key, "a part's key", keys, &index, error) ||
        (index == USES && !ini_choice(word, key, feature_names, &feature, error)))
        return false;
    if (index <= POLICIES)
        return ini_yes_or_no(word, key, answers[index], error);
    if (index == STUBS)
        strings_add(&part->stubs, "%s", word);
    else if (index == USES)
        part->features |= 1U << feature;
    else
        ARRAY_PUSH(&parts->hooks,
                   (struct hook_entry){copy_string(word),
                                       index == BITMAP_HOOKS ? PIECE_BITMAP : PIECE_PAGER,
                                       index == HOOKS});
    return true;
}

static bool add_to_stub(struct parts *parts, const char *file, const char *key, const char *word,
                        struct error *error)
{
    size_t count = parts->shorter_stubs.count;
    bool is_without;
    if (!ini_either(key, "a shorter stub's key", "with-any", "without-all", &is_without, error))
        return false;
    if (count == 0 || strcmp(parts->shorter_stubs.items[count - 1].file, file) != 0)
        ARRAY_PUSH(&parts->shorter_stubs, (struct shorter_stub){.file = copy_string(file)});
    struct shorter_stub *stub = &parts->shorter_stubs.items[parts->shorter_stubs.count - 1];
    strings_add(is_without ? &stub->without_all : &stub->with_any, "%s", word);
    return true;
}

static bool visit(void *context, const struct ini_entry *entry, struct error *error)
{
    struct parts *parts = context;
    bool is_part = text_starts_with(entry->section, "part ");
    if (!is_part && !text_starts_with(entry->section, "shorter "))
        return fail(error, BLAME_INPUT, "[%s] is not a section: use [part NAME] or [shorter FILE]",
                    entry->section);
    const char *name = strchr(entry->section, ' ') + 1;
    if (is_part && parts_find(parts, name) == NULL)
        ARRAY_PUSH(&parts->all, (struct part_contents){.name = copy_string(name)});
    struct part_contents *part = (struct part_contents *)parts_find(parts, name);
    OWNED_STRINGS words = ini_words(entry->value);
    ARRAY_FOR_EACH (word, &words)
        if (is_part ? !add_to_part(parts, part, entry->key, *word, error)
                    : !add_to_stub(parts, name, entry->key, *word, error))
            return false;
    return true;
}

bool parts_read(const char *path, struct parts *parts, struct error *error)
{
    return ini_file_read(path, visit, parts, error);
}

void parts_free(struct parts *parts)
{
    ARRAY_FOR_EACH (part, &parts->all) {
        free(part->name);
        strings_free(&part->stubs);
    }
    ARRAY_FOR_EACH (hook, &parts->hooks)
        free(hook->name);
    ARRAY_FOR_EACH (stub, &parts->shorter_stubs) {
        free(stub->file);
        strings_free(&stub->with_any);
        strings_free(&stub->without_all);
    }
    free(parts->all.items);
    free(parts->hooks.items);
    free(parts->shorter_stubs.items);
}
