#include "build/symbols.h"

#include "base/cached.h"
#include "base/text.h"
#include "build/policy_names.h"
#include "build/tools.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* Up to the first bracket or initialiser. A function's prototype is left out. */
static void guess_from_line(const char *line, struct strings *defined)
{
    const char *end = line + strcspn(line, "([={;/");
    if (!isalpha((unsigned char)line[0]) || text_starts_with(line, "static ") ||
        text_starts_with(line, "extern ") || (*end == '(' && strstr(end, ");") != NULL))
        return;
    for (const char *next = line; next < end; next++) {
        size_t length = strspn(next, NAME_CHARACTERS);
        if (length > 0)
            strings_add(defined, "%.*s", (int)length, next);
        next += length;
    }
}

static void guess(const struct provided *provided, const struct source_file *file,
                  struct symbols *symbols)
{
    OWNED char *text = copy_string(buffer_text(&file->text));
    symbols->has_policy = policy_is_in(file, NULL) ||
                          policy_is_in(submission_find(&provided->stubs, file->name), NULL);
    for (char *rest = text; rest != NULL;)
        guess_from_line(strsep(&rest, "\n"), &symbols->defined);
}

/* Such as "3.o: slot_take T 0 9e". A capital letter marks a global name. */
static void take_line(char *line, const object_list *objects, struct symbols *symbols)
{
    size_t index = strtoul(strsep(&line, " "), NULL, 10);
    const char *name = strsep(&line, " ");
    if (line == NULL || index >= objects->count)
        return;
    if (line[0] == 'U' || line[0] == 'w')
        strings_add(&symbols[index].needed, "%s", name);
    else if (isupper((unsigned char)line[0]))
        strings_add(&symbols[index].defined, "%s", name);
    symbols[index].has_policy |= strcmp(name, "this_policy_entry") == 0;
}

bool symbols_read(const struct provided *provided, const object_list *objects,
                  struct symbols *symbols, struct error *error)
{
    OWNED_FOLDER folder = workspace_folder(provided->workspace, "symbols", error);
    OWNED_STRINGS names = {0};
    OWNED_BUFFER printed = {0};
    if (folder == NULL)
        return false;
    for (size_t i = 0; i < objects->count; i++) {
        OWNED char *copy = format_string("%s/%zu.o", folder, i);
        if (objects->items[i].failure != NULL)
            guess(provided, objects->items[i].source, &symbols[i]);
        else if (cached_fetch(objects->items[i].path, copy, error))
            strings_add(&names, "%zu.o", i);
        else
            return false;
    }
    if (names.count > 0 && !tool_run(folder, "nm", "-A -P", (const char *const *)names.items,
                                     BLAME_SUBMISSION, &printed, error))
        return false;
    for (char *rest = printed.data; rest != NULL;)
        take_line(strsep(&rest, "\n"), objects, symbols);
    for (size_t i = 0; i < objects->count; i++)
        strings_sort(&symbols[i].defined);
    return true;
}

static int compare_with_name(const void *name, const void *item)
{
    return strcmp(name, *(char *const *)item);
}

bool symbols_define(const struct symbols *symbols, const char *name)
{
    const struct strings *defined = &symbols->defined;
    return defined->count > 0 && bsearch(name, defined->items, defined->count,
                                         sizeof *defined->items, compare_with_name) != NULL;
}

void symbols_free(struct symbols *symbols)
{
    strings_free(&symbols->defined);
    strings_free(&symbols->needed);
}
