#include "machine/script_names.h"

#include "base/buffer.h"
#include "base/text.h"

#include <string.h>

#define SUFFIX "__"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* gdb/checks.gdb sets these anew for each script. */
static const char *const given[] = {"$cpu",    "$frame", "$page",     "$id",        "$name",
                                    "$pte",    "$tlb",   "$address",  "$process",   "$writable",
                                    "$tick",   "$step",  "$is_write", "$reference", "$hook_began",
                                    "$result", NULL};

struct word {
    size_t start, length;
    bool is_made; /* it is set or defined here */
};

static bool is_among(const char *const *names, const char *script, struct word word)
{
    for (; names != NULL && *names != NULL; names++)
        if (strlen(*names) == word.length && memcmp(*names, script + word.start, word.length) == 0)
            return true;
    return false;
}

static bool is_assignment(const char *after)
{
    after += strspn(after, " \t");
    return after[0] == '=' && after[1] != '=';
}

/* The next variable or word outside of strings and comments, or one of no length at the end. */
static struct word next_word(const char *script, struct word last)
{
    const char *before = script + last.start;
    const char *next = before + last.length;
    while (*next != '\0' && *next != '$' && strchr(LETTERS, *next) == NULL) {
        if (*next == '"')
            for (next++; *next != '\0' && *next != '"' && *next != '\n';)
                next += next[0] == '\\' && next[1] != '\0' ? 2 : 1;
        else if (*next == '#')
            next += strcspn(next, "\n");
        next += *next != '\0';
    }
    size_t length = *next == '$' ? 1 + strspn(next + 1, LETTERS) : strspn(next, LETTERS "-");
    bool follows_maker =
        (last.length == strlen("define") && text_starts_with(before, "define")) ||
        (last.length == strlen("new-array") && text_starts_with(before, "new-array"));
    return (struct word){(size_t)(next - script), length,
                         follows_maker || (*next == '$' && is_assignment(next + length))};
}

char *script_names_part(const char *script, size_t index, struct strings *taken)
{
    OWNED_STRINGS own = {0};
    struct buffer copy = {0};
    size_t copied = 0;
    for (struct word word = {0}; (word = next_word(script, word)).length > 0;)
        if (word.is_made && !is_among(given, script, word) &&
            !is_among((const char *const *)own.items, script, word))
            strings_add(&own, "%.*s", (int)word.length, script + word.start);
    for (struct word word = {0}; (word = next_word(script, word)).length > 0;) {
        if (!is_among((const char *const *)taken->items, script, word) ||
            !is_among((const char *const *)own.items, script, word))
            continue;
        buffer_add(&copy, script + copied, word.start + word.length - copied);
        buffer_format(&copy, SUFFIX "%zu", index);
        copied = word.start + word.length;
    }
    buffer_add_text(&copy, script + copied);
    strings_add_all(taken, &own);
    return buffer_take(&copy);
}

bool script_name_is(const char *name, const char *plain)
{
    return text_starts_with(name, plain) &&
           (name[strlen(plain)] == '\0' || text_starts_with(name + strlen(plain), SUFFIX));
}
