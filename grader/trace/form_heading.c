/* What the heading of a column says, however it is spelled: "dirty?", "IsDirty" or "Dirty bit". */
#include "trace/form.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

#define PAGE_NAMES " page pages pg vpn block lba obj "

enum { NAME_SIZE = 32 };

static const char *const beginnings[] = {"",        "is",  "was",    "virtual",
                                         "logical", "mem", "memory", "access"};
static const char *const endings[] = {"", "number", "num", "no", "nr", "id", "bit", "flag", "type"};

static const struct {
    enum column_role role;
    const char *names;
} headings[] = {
    {ROLE_ADDRESS, PAGE_NAMES "address addr vaddr va "},
    {ROLE_KIND, " kind type op operation access mode rw readwrite loadstore "},
    {ROLE_IS_STORE, " write writes written wr w store stores dirty d modify modified mod m "},
    {ROLE_IS_LOAD, " read reads rd load loads readonly clean "},
    {ROLE_PROCESS, " pid process proc asid "},
    {ROLE_UNUSED, " ignore size bytes length time timestamp cycle pc ip cpu core thread tid hit "
                  "miss fault pagefault valid present referenced accessed frame value data "},
};

/* A remark in brackets is left out, unless it says what the values mean, as "(1=read)" does. */
static bool is_named(struct cell heading, const char *names)
{
    char letters[NAME_SIZE] = "";
    size_t length = 0;
    bool explains = memchr(heading.text, '=', heading.length) != NULL;
    for (size_t i = 0; i < heading.length && length + 1 < sizeof letters; i++) {
        if (heading.text[i] == '(' && !explains)
            break;
        if (isalpha((unsigned char)heading.text[i]))
            letters[length++] = (char)tolower(heading.text[i]);
    }
    for (size_t i = 0; i < COUNT_OF(beginnings); i++) {
        for (size_t j = 0; j < COUNT_OF(endings); j++) {
            size_t before = strlen(beginnings[i]);
            size_t after = strlen(endings[j]);
            if (before + after < length && strncmp(letters, beginnings[i], before) == 0 &&
                strcmp(letters + length - after, endings[j]) == 0 &&
                cell_is_among((struct cell){letters + before, length - before - after}, names))
                return true;
        }
    }
    return false;
}

enum column_role heading_role(struct cell heading)
{
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        if (is_named(heading, headings[i].names))
            return headings[i].role;
    return ROLE_IGNORED;
}

bool heading_names_pages(struct cell heading)
{
    return is_named(heading, PAGE_NAMES);
}

bool heading_is_ending(struct cell word)
{
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (word.length == strlen(endings[i]) &&
            strncasecmp(word.text, endings[i], word.length) == 0)
            return true;
    return false;
}
