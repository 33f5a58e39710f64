#include "explain/suspects.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

static bool is_name_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static char *name_at(const char *text)
{
    int length = 0;
    while (is_name_character(text[length]) && length < 100)
        length++;
    return format_string("%.*s", length, text);
}

/* A definition is a line that starts in the first column, holds "NAME(" and has no semicolon. */
static char *find_definition(const struct source_file *file, const char *name)
{
    OWNED char *copy = copy_string(buffer_text(&file->text));
    OWNED char *call = format_string("%s(", name);
    char *rest = copy;
    for (unsigned number = 1; rest != NULL; number++) {
        const char *line = strsep(&rest, "\n");
        const char *found = strstr(line, call);
        if (found != NULL && is_name_character(line[0]) && !text_ends_with(line, ";") &&
            (found == line || !is_name_character(found[-1])))
            return format_string("student/%s:%u in %s", file->name, number, name);
    }
    return NULL;
}

static char *find_choose(const struct source_file *file, const char *policy)
{
    OWNED char *quoted = format_string("\"%s\"", policy);
    const char *declaration = strstr(buffer_text(&file->text), "POLICY(");
    if (declaration == NULL || strstr(declaration, quoted) == NULL)
        return NULL;
    const char *name = strstr(declaration, ".choose");
    name = name != NULL ? name + strlen(".choose") : "";
    OWNED char *function = name_at(name + strspn(name, " \t\n=&"));
    char *location = function[0] != '\0' ? find_definition(file, function) : NULL;
    return location != NULL ? location : format_string("student/%s", file->name);
}

static char *find_in_any_file(const struct submission *submission,
                              char *(*find)(const struct source_file *file, const char *name),
                              const char *name)
{
    ARRAY_FOR_EACH (file, &submission->files) {
        char *location = find(file, name);
        if (location != NULL)
            return location;
    }
    return copy_string("");
}

char *suspect_of_count(const struct test *test, const struct submission *submission)
{
    const struct boot_config *boot = &test->machine.boot;
    if (boot->allocation == ALLOCATION_FAULT_FREQUENCY)
        return suspect_function("vm_tick", submission);
    if (boot->allocation != ALLOCATION_GLOBAL)
        return suspect_function("frame_is_evictable", submission);
    if (boot->clean_low > 0)
        return suspect_function("vm_daemon", submission);
    if (!test->is_about[PIECE_POLICY])
        return format_string("student/%s", test->files.items[0]);
    return find_in_any_file(submission, find_choose, boot->policy);
}

char *suspect_function(const char *name, const struct submission *submission)
{
    return find_in_any_file(submission, find_definition, name);
}
