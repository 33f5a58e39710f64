#include "suite/typing.h"

#include "base/buffer.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

struct replacement {
    const char *characters, *by;
};

/* The text is valid UTF-8. */
static size_t character_size(const char *text)
{
    size_t size = 1;
    while ((text[size] & 0xC0) == 0x80)
        size++;
    return size;
}

static bool is_among(const char *character, const char *characters)
{
    return memmem(characters, strlen(characters), character, character_size(character)) != NULL;
}

static bool replace(const char *character, const struct replacement *list, struct buffer *copy)
{
    while (list->characters != NULL && !is_among(character, list->characters))
        list++;
    if (list->characters != NULL)
        buffer_add_text(copy, list->by);
    return list->characters != NULL;
}

char *typing_tidy(const char *text)
{
    static const struct replacement list[] = {
        {"\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000", " "},
        {"\x1A\u00AD\u200B\u200E\u200F\u2060\uFEFF", ""},
        {NULL, NULL}};
    /* Latin-1 has control codes at 0x80 to 0x9F. */
    static const char windows[] = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    struct buffer copy = {0};
    for (; *text != '\0'; text += character_size(text)) {
        const char *character = text;
        if (text[0] == '\xC2' && (uint8_t)text[1] < 0xA0) {
            character = windows;
            for (int skip = text[1] & 0x1F; skip > 0; skip--)
                character += character_size(character);
        }
        if (!replace(character, list, &copy))
            buffer_add(&copy, character, character_size(character));
    }
    return buffer_take(&copy);
}

char *typing_to_ascii(const char *text)
{
    static const struct replacement list[] = {
        {"‐‑‒–—−", "-"}, {"“”„«»「」", "\""}, {"‘’‚", "'"}, {"…", ".."}, {"。", "."},
        {"、", ","},     {"≤", "<="},         {"≥", ">="},  {"→", "->"}, {NULL, NULL}};
    struct buffer copy = {0};
    for (; *text != '\0'; text += character_size(text)) {
        /* U+FF01 to U+FF5E are ! to ~ in full width. */
        int wide = text[0] == '\xEF' ? ((text[1] & 0x3F) - 0x3C) * 64 + (text[2] & 0x3F) : 0;
        if (wide >= 0x01 && wide <= 0x5E)
            buffer_format(&copy, "%c", ' ' + wide);
        else if (!replace(text, list, &copy))
            buffer_add(&copy, text, character_size(text));
    }
    return buffer_take(&copy);
}

/* Accents come one or two at a time among plain letters. Other scripts fill whole words. */
bool typing_looks_western(const char *text)
{
    size_t run = 0;
    bool follows_letter = false;
    for (;; text += character_size(text)) {
        if ((uint8_t)*text >= 0x80 && !is_among(text, "‘’“”„«»–—…")) {
            if (++run > 2 || is_among(text, "ƒ�"))
                return false;
            continue;
        }
        bool is_letter = isalpha((unsigned char)*text);
        if (run == 2 && !follows_letter && !is_letter)
            return false;
        if (*text == '\0')
            return true;
        run = 0;
        follows_letter = is_letter;
    }
}
