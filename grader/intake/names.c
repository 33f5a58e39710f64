#include "intake/names.h"

#include "base/text.h"
#include "intake/intake.h"

#include <fnmatch.h>
#include <string.h>

static bool matches_any(const char *text, const char *const *globs)
{
    for (; *globs != NULL; globs++)
        if (fnmatch(*globs, text, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

#define MATCHES(text, ...) matches_any(text, (const char *const[]){__VA_ARGS__, NULL})

const char *name_last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool name_is_source(const char *path)
{
    size_t length = strlen(path);
    return length > 2 && MATCHES(path + length - 2, ".c", ".h");
}

bool name_is_archive(const char *path)
{
    return MATCHES(path, "*.zip", "*.tar", "*.tar.[gxl]z", "*.tar.bz2", "*.tar.zst", "*.t[gx]z",
                   "*.tbz", "*.tbz2", "*.tzst", "*.7z", "*.rar");
}

bool name_is_document(const char *path)
{
    return MATCHES(path, "*.doc[xm]", "*.xls[xmb]", "*.pp[ts]x", "*.od[tspg]", "*.pages",
                   "*.numbers", "*.key", "*.epub", "*.xps", "*.jar", "*.npz");
}

bool name_is_clutter(const char *path)
{
    OWNED char *parts = copy_string(path);
    for (char *rest = parts; rest != NULL;) {
        const char *part = strsep(&rest, "/");
        if (MATCHES(part, ".*", "__MACOSX", "build", "cmake-build-*"))
            return true;
    }
    return false;
}

bool name_is_copy_of(const char *name, const char *original)
{
    if (strcasecmp(name_last_part(name), original) == 0)
        return MATCHES(name, "old/*", "bak/*", "orig/*", "backup/*", "backups/*");
    size_t stem = strlen(original) - strlen(".c");
    return strncasecmp(name, original, stem) == 0 &&
           strcasecmp(name + strlen(name) - strlen(".c"), original + stem) == 0 &&
           MATCHES(name + stem, " ([0-9]*).?", "([0-9]*).?", " [0-9].?", " copy*", " - copy*",
                   " (*copy*).?", ".bak.?", ".old.?", ".orig.?");
}

const char *name_problem(const char *name)
{
    if (strlen(name) > INTAKE_NAME_BYTES_MAX)
        return "has too long a name";
    if (MATCHES(name, "[-@]*", "*/[-@]*"))
        return "has a name that starts with - or @, like an option; rename it";
    OWNED char *shown = text_excerpt(name, strlen(name), INTAKE_NAME_BYTES_MAX);
    if (strcmp(shown, name) != 0)
        return "has a control character or invalid UTF-8 in its name; rename it";
    if (strpbrk(name, "\"'`\\$;&|<>*?") != NULL)
        return "has a quote or one of \\ $ ; & | < > * ? in its name; rename it";
    if (MATCHES(name, "*.[ch]/*"))
        return "lies in a folder that is named like a source file; rename the folder";
    return NULL;
}

const char *name_find(const struct strings *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcasecmp(list->items[i], name) == 0)
            return list->items[i];
    return NULL;
}
