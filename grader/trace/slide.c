#include "trace/slide.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

/* "Reference string:" or "w =" */
static size_t label_at(const char *line)
{
    size_t length = strspn(line, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ _-");
    length += strspn(line + length, "\xCF\x89"); /* omega */
    return line[length] == '='                 ? (line[length + 1] != '=' ? length + 1 : 0)
           : line[length] == ':' && length > 2 ? length + 1
                                               : 0;
}

static size_t filler_at(const char *text, char before)
{
    static const char *const fillers[] = {
        "->", "=>", "→", "⇒", "–", "—", "…", "...", "\u00A0", "\u2009", "\u202F",
        "，", "、", "⟨", "⟩", "<", ">", "“", "”",   "•",      "- ",     "and "};
    for (size_t i = 0; i < COUNT_OF(fillers); i++)
        if (text_starts_with(text, fillers[i]) && !(before == '-' && *text == '-'))
            return strlen(fillers[i]);
    return (*text == '-' && isalnum((unsigned char)before) && text[1] != '-') ||
           (*text == '.' && !isalnum((unsigned char)text[1]));
}

void slide_clean(struct buffer *text)
{
    char before = '\n';
    for (char *next = text->data; text->size > 0 && *next != '\0';) {
        size_t blank = 0;
        if (!isdigit((unsigned char)*next) && *next != ' ' && *next != '\n' && *next != ',') {
            blank = before == '\n' ? label_at(next) : 0;
            blank = blank > 0 ? blank : filler_at(next, before);
        }
        memset(next, ' ', blank);
        next += blank > 0 ? blank : 1;
        before = next[-1];
    }
}
