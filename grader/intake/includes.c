#include "intake/includes.h"

#include "base/text.h"
#include "intake/names.h"

#include <string.h>

#define STUDENT_PREFIX "student/"

/* The text after `word`, which may follow blanks; NULL if it is not there or `text` is NULL. */
static char *after(char *text, const char *word)
{
    if (text == NULL)
        return NULL;
    text += strspn(text, " \t");
    return text_starts_with(text, word) ? text + strlen(word) : NULL;
}

/* Gives `tail` the spelling of the file at `folder` + `tail`, if there is one. */
static bool respell_tail(const struct strings *names, const char *folder, char *tail)
{
    OWNED char *path = format_string("%s%s", folder, tail);
    const char *name = name_find(names, path);
    if (name != NULL)
        memcpy(tail, name + strlen(folder), strlen(tail) + 1);
    return name != NULL;
}

/* Looks where the compiler does: beside the including file, then from the top. */
static bool respell_target(const struct strings *names, const char *includer, char *target)
{
    OWNED char *folder = name_folder(includer);
    while (text_starts_with(target, "./") || text_starts_with(target, "../")) {
        if (target[1] == '.' && folder[0] != '\0') {
            folder[strlen(folder) - 1] = '\0';
            folder[name_last_part(folder) - folder] = '\0';
        }
        target += strcspn(target, "/") + 1;
    }
    if (respell_tail(names, folder, target) || respell_tail(names, "", target))
        return true;
    size_t prefix = strlen(STUDENT_PREFIX);
    if (strncasecmp(target, STUDENT_PREFIX, prefix) != 0)
        return false;
    memcpy(target, STUDENT_PREFIX, prefix);
    return respell_tail(names, "", target + prefix);
}

static void respell_line(const struct strings *names, const char *includer, char *line)
{
    char *quoted = after(after(after(line, "#"), "include"), "\"");
    if (quoted == NULL)
        return;
    size_t length = strcspn(quoted, "\"\n");
    OWNED char *target = format_string("%.*s", (int)length, quoted);
    for (char *next = strchr(target, '\\'); next != NULL; next = strchr(next, '\\'))
        *next = '/';
    if (respell_target(names, includer, target))
        memcpy(quoted, target, length);
}

void includes_respell(struct submission *submission)
{
    OWNED_STRINGS names = {0};
    ARRAY_FOR_EACH (file, &submission->files)
        strings_add(&names, "%s", file->name);
    ARRAY_FOR_EACH (file, &submission->files) {
        for (char *line = file->text.data; line != NULL && *line != '\0';) {
            respell_line(&names, file->name, line);
            line = strchrnul(line, '\n');
            line += *line == '\n';
        }
    }
}
