#include "intake/charset.h"

#include "base/text.h"
#include "intake/entry.h"

#include <iconv.h>
#include <string.h>

static void add_reading(const char *name, const char *charset, struct strings *readings)
{
    iconv_t converter = iconv_open("UTF-8", charset);
    if ((intptr_t)converter == -1)
        return;
    OWNED char *input = copy_string(name);
    size_t left = strlen(name);
    size_t room = 4 * left;
    OWNED char *output = allocate(room + 1);
    char *from = input;
    char *to = output;
    if (iconv(converter, &from, &left, &to, &room) != (size_t)-1)
        strings_add(readings, "%s", output);
    iconv_close(converter);
}

void charset_readings(const char *name, struct strings *readings)
{
    static const char *const charsets[] = {"GBK",   "CP932", "BIG5", "CP949",
                                           "CP437", "CP850", "CP866"};
    OWNED_BUFFER escaped = {0}; /* for a host without iconv's modules */
    size_t high = 0;
    size_t letters = 0; /* that touch a high byte, as they do in a European word */
    for (const unsigned char *next = (const unsigned char *)name; *next != '\0'; next++) {
        buffer_format(&escaped, *next < 0x80 ? "%c" : "%%%02X", *next);
        high += *next >= 0x80;
        letters += (next[0] >= 'a' && next[0] <= 'z' && next[1] >= 0x80) ||
                   (next[0] >= 0x80 && next[1] >= 'a' && next[1] <= 'z');
    }
    if (2 * letters >= high && strchr(name, '\\') == NULL) {
        add_reading(name, "CP437", readings);
        add_reading(name, "CP1252", readings);
    }
    for (size_t i = 0; i < COUNT_OF(charsets); i++)
        add_reading(name, charsets[i], readings);
    strings_add(readings, "%s", buffer_text(&escaped));
}

char *charset_show(const char *path)
{
    OWNED_STRINGS readings = {0};
    if (text_is_utf8(path, strlen(path)))
        return entry_show(path);
    charset_readings(path, &readings);
    return entry_show(readings.items[0]);
}
