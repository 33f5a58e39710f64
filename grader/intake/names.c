#include "intake/names.h"

#include "base/text.h"
#include "intake/submission.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>

/* Tells most names apart from a glob faster than fnmatch, which counts for a whole class. */
static bool ends_otherwise(const char *text, const char *glob)
{
    size_t length = strlen(text);
    int last = (unsigned char)glob[strlen(glob) - 1];
    return isalnum(last) && length > 0 && tolower((unsigned char)text[length - 1]) != tolower(last);
}

static bool matches_any(const char *text, const char *const *globs)
{
    for (; *globs != NULL; globs++)
        if (!ends_otherwise(text, *globs) && fnmatch(*globs, text, FNM_CASEFOLD) == 0)
            return true;
    return false;
}

#define MATCHES(text, ...) matches_any(text, (const char *const[]){__VA_ARGS__, NULL})

const char *name_last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

char *name_folder(const char *path)
{
    return format_string("%.*s", (int)(name_last_part(path) - path), path);
}

bool name_lies_in(const char *path, const char *folder)
{
    return text_starts_with(path, folder) && strcspn(path + strlen(folder), "/") == 0;
}

char *name_resolve(const char *file, const char *target)
{
    OWNED char *parts = format_string("%s/../%s", file, target);
    OWNED char *path = allocate(strlen(parts) + 2);
    for (char *rest = parts, *end = path; rest != NULL;) {
        const char *part = strsep(&rest, "/");
        if (strcmp(part, "..") == 0) {
            if (end == path)
                return NULL;
            *(end = strrchr(path, '/')) = '\0';
        } else if (part[0] != '\0' && strcmp(part, ".") != 0) {
            end = stpcpy(stpcpy(end, "/"), part);
        }
    }
    return path[0] != '\0' ? copy_string(path + 1) : NULL;
}

bool name_is_source(const char *path)
{
    size_t length = strlen(path);
    return length > 2 && MATCHES(path + length - 2, ".c", ".h");
}

bool name_is_source_as_text(const char *path)
{
    return MATCHES(name_last_part(path), "?*.[ch].txt");
}

bool name_is_archive(const char *path)
{
    return MATCHES(path, "*.zip", "*.tar", "*.tar.[gxl]z", "*.tar.bz2", "*.tar.zst", "*.t[gx]z",
                   "*.tbz", "*.tbz2", "*.tzst", "*.7z", "*.iso", "*.rar");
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
        if (MATCHES(part, ".*", "__MACOSX", "build", "cmake-build-*", "tempCodeRunnerFile.c",
                    "graded-????????????????"))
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

#define SEPARATORS " ._-"
#define OLD_WORDS                                                                                \
    "old", "older", "bak", "bk", "bkp", "bkup", "backup", "backups", "orig", "original", "prev", \
        "previous", "draft", "broken", "unused", "v[01]", "old[0-9]", "bak[0-9]", "backup[0-9]"
#define NEW_WORDS "new", "newer", "final", "fix", "fixed", "latest", "updated", "v[2-9]"

/* Where the last ornament of `stem` begins, or NULL. */
static char *find_ornament(char *stem)
{
    if (text_ends_with(stem, ")"))
        return strrchr(stem, '(');
    char *dash = strstr(stem, " - "); /* then "Copy", in any language */
    if (dash != NULL)
        return dash;
    char *word = stem + strlen(stem);
    while (word > stem && strchr(SEPARATORS, word[-1]) == NULL)
        word--;
    bool is_ornament = word[strspn(word, "0123456789")] == '\0' ||
                       MATCHES(word, OLD_WORDS, NEW_WORDS, "copy", "kopie", "copi[ae]") ||
                       (word > stem && word[-1] == '.' && MATCHES(word, "[ch]"));
    return word > stem && is_ornament ? word - 1 : NULL;
}

char *name_plain(const char *name)
{
    const char *last = name_last_part(name);
    if (strlen(last) > NAME_MAX || !(name_is_source(last) || name_is_source_as_text(last)))
        return copy_string(name);
    OWNED char *stem = copy_string(
        MATCHES(last, "copy of *", "copy (*) of *") ? strcasestr(last, " of ") + 4 : last);
    if (name_is_source_as_text(last))
        *strrchr(stem, '.') = '\0';
    char *dot = strrchr(stem, '.');
    int extension = tolower(dot[1]);
    for (char *cut = dot; cut != NULL && cut > stem; cut = find_ornament(stem))
        *cut = '\0';
    return format_string("%.*s%s.%c", (int)(last - name), name, stem, extension);
}

static bool has_word(const char *path, const char *const *words)
{
    OWNED char *parts = copy_string(path);
    for (char *rest = parts; rest != NULL;)
        if (matches_any(strsep(&rest, SEPARATORS "/()"), words))
            return true;
    return false;
}

bool name_says_old(const char *path)
{
    return has_word(path, (const char *const[]){OLD_WORDS, NULL});
}

bool name_says_new(const char *path)
{
    bool is_numbered = MATCHES(path, "*([0-9]*).[ch]", "*[- ][0-9].[ch]");
    return (strcasestr(path, "copy") == NULL && (is_numbered || name_is_source_as_text(path))) ||
           has_word(path, (const char *const[]){NEW_WORDS, NULL});
}

bool name_is_packed_by_make(const char *path)
{
    const char *build = strstr(path, "build/submission.tar.gz");
    OWNED char *above = format_string("%.*s", build != NULL ? (int)(build - path) : 0, path);
    return MATCHES(path, "build/submission.tar.gz", "*/build/submission.tar.gz") &&
           !name_is_clutter(above);
}

unsigned name_depth(const char *path)
{
    unsigned depth = 0;
    for (; *path != '\0'; path++)
        depth += *path == '/';
    return depth;
}

bool name_lies_in_student(const char *path)
{
    OWNED char *folder = format_string("/%.*s", (int)(name_last_part(path) - path), path);
    return MATCHES(folder, "*/student/");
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
    ARRAY_FOR_EACH (item, list)
        if (strcasecmp(*item, name) == 0)
            return *item;
    return NULL;
}
