#include "course/people/spelling.h"

#include "base/buffer.h"
#include "base/pattern.h"

#include <iconv.h>
#include <locale.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

enum { COMBINING_FIRST = 0x300, COMBINING_LAST = 0x36F };

/* The C library knows letters beyond ASCII only in such a locale. Returns the one to go back to. */
static locale_t enter_unicode(void)
{
    static locale_t unicode;
    if (unicode == NULL)
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    return uselocale(unicode);
}

static wint_t take_letter(const char **text)
{
    wchar_t letter = L'?';
    size_t size = mbrtowc(&letter, *text, strlen(*text), &(mbstate_t){0});
    *text += size <= 4 ? size : 1;
    return towlower((wint_t)letter);
}

static void add_letter(struct buffer *text, wint_t letter, bool as_ascii)
{
    static iconv_t converter;
    char bytes[8] = "";
    char plain[16] = "";
    size_t size = wcrtomb(bytes, (wchar_t)letter, &(mbstate_t){0});
    if (as_ascii && size > 1 && size <= 4) {
        converter = converter != NULL ? converter : iconv_open("ASCII//TRANSLIT", "UTF-8");
        iconv(converter, &(char *){bytes}, &size, &(char *){plain}, &(size_t){sizeof plain - 1});
    }
    buffer_add_text(text, plain[0] != '\0' && plain[0] != '?' ? plain : bytes);
}

char *spelling_of_id(const char *id)
{
    static struct pattern number = {.expression = "^0*([1-9][0-9]*|0)([.,]00?)?$"};
    OWNED_STRINGS parts = {0};
    if (pattern_match(&number, id, &parts))
        return copy_string(parts.items[1]);
    OWNED_BUFFER text = {0};
    locale_t before = enter_unicode();
    while (*id != '\0')
        add_letter(&text, take_letter(&id), false);
    uselocale(before);
    return buffer_take(&text);
}

struct strings spelling_words(const char *name)
{
    struct strings words = {0};
    OWNED_BUFFER word = {0};
    locale_t before = enter_unicode();
    while (*name != '\0') {
        wint_t letter = take_letter(&name);
        bool is_accent = letter >= COMBINING_FIRST && letter <= COMBINING_LAST;
        if (!is_accent && iswalnum(letter))
            add_letter(&word, letter, true);
        if (word.size > 0 && (*name == '\0' || !(is_accent || iswalnum(letter)))) {
            strings_add(&words, "%s", word.data);
            buffer_clear(&word);
        }
    }
    uselocale(before);
    return words;
}

char *spelling_joined(const struct strings *words, size_t first, const char *glue)
{
    OWNED_BUFFER text = {0};
    for (size_t i = 0; i < words->count; i++)
        buffer_format(&text, "%s%s", i > 0 ? glue : "", words->items[(first + i) % words->count]);
    return buffer_take(&text);
}
