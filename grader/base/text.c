/* Conversion is done by hand because minimal containers have no iconv modules. */
#include "base/text.h"

#include "base/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    REPLACEMENT_CHARACTER = 0xFFFD,
    LAST_CHARACTER = 0x10FFFF,
    SAMPLE_BYTES = 4096, /* enough to tell UTF-16 without a BOM from binary data */
};

#define UTF8_BOM "\xEF\xBB\xBF"

struct encoding {
    size_t unit_size;
    bool big_endian;
};

static bool is_character(uint32_t code)
{
    return code <= LAST_CHARACTER && (code < 0xD800 || code > 0xDFFF);
}

/* Returns the length of the UTF-8 character at `bytes`, or 0 if it is invalid. */
static size_t read_utf8(const char *bytes, size_t size, uint32_t *code)
{
    static const uint32_t smallest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    *code = (uint8_t)bytes[0];
    if (*code < 0x80)
        return 1;
    size_t length = *code >= 0xF0 ? 4 : *code >= 0xE0 ? 3 : 2;
    if (*code < 0xC0 || *code > 0xF4 || length > size)
        return 0;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3F);
    }
    return *code >= smallest[length] && is_character(*code) ? length : 0;
}

static void add_utf8(struct buffer *text, uint32_t code)
{
    static const uint8_t lead[] = {[1] = 0, [2] = 0xC0, [3] = 0xE0, [4] = 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t bytes[4];
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    bytes[0] = (uint8_t)(lead[length] | code);
    buffer_add(text, bytes, length);
}

static bool begins_with(const struct buffer *text, const char *bytes, size_t size)
{
    return text->size >= size && memcmp(text->data, bytes, size) == 0;
}

/* Our inputs are mostly ASCII, which in UTF-16 has a zero in every other byte. */
static struct encoding guess_encoding(const struct buffer *text)
{
    size_t units = (text->size < SAMPLE_BYTES ? text->size : SAMPLE_BYTES) / 2;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < 2 * units; i++)
        zeros[i % 2] += text->data[i] == '\0';
    bool wide = zeros[0] > units / 4 || zeros[1] > units / 4;
    bool one_sided = zeros[0] > 8 * zeros[1] || zeros[1] > 8 * zeros[0];
    return (struct encoding){wide && one_sided ? 2 : 1, zeros[0] > zeros[1]};
}

static struct encoding detect_encoding(const struct buffer *text)
{
    if (begins_with(text, "\xFF\xFE\0\0", 4) || begins_with(text, "\0\0\xFE\xFF", 4))
        return (struct encoding){4, text->data[0] == '\0'};
    if (begins_with(text, "\xFF\xFE", 2) || begins_with(text, "\xFE\xFF", 2))
        return (struct encoding){2, text->data[0] == '\xFE'};
    return guess_encoding(text);
}

static uint32_t read_unit(const char *bytes, struct encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | (uint8_t)bytes[encoding.big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

static void convert_wide(struct buffer *text, struct encoding encoding)
{
    struct buffer converted = {0};
    for (size_t at = 0; at < text->size; at += encoding.unit_size) {
        uint32_t code = read_unit(text->data + at, encoding);
        if (encoding.unit_size == 2 && (code & 0xFC00) == 0xD800 && at + 2 < text->size) {
            uint32_t low = read_unit(text->data + at + 2, encoding);
            if ((low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
                at += 2;
            }
        }
        add_utf8(&converted, is_character(code) ? code : REPLACEMENT_CHARACTER);
    }
    buffer_free(text);
    *text = converted;
}

static size_t valid_utf8_prefix(const char *bytes, size_t size)
{
    size_t at = 0;
    while (at < size) {
        uint32_t code;
        size_t length = (uint8_t)bytes[at] < 0x80 ? 1 : read_utf8(bytes + at, size - at, &code);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

bool text_is_utf8(const char *bytes, size_t size)
{
    return valid_utf8_prefix(bytes, size) == size;
}

/* Whether the last byte is the second of a pair. In Shift-JIS, 0xA1 to 0xDF stand alone. */
static bool ends_in_pair(const char *bytes, size_t size, bool is_shift_jis)
{
    size_t at = 0;
    while (at + 1 < size) {
        uint8_t byte = (uint8_t)bytes[at];
        at += byte > 0x80 && !(is_shift_jis && byte > 0xA0 && byte < 0xE0) ? 2 : 1;
    }
    return at == size;
}

static bool ends_in_false_backslash(const char *comment, size_t size)
{
    if (comment[size - 1] != '\\' || text_is_utf8(comment, size))
        return false;
    bool may_be_shift_jis = false; /* everyday GBK and Big5 have no such byte */
    for (size_t i = 0; i < size; i++)
        may_be_shift_jis |= (uint8_t)comment[i] > 0x80 && (uint8_t)comment[i] < 0xA0;
    return ends_in_pair(comment, size, false) ||
           (may_be_shift_jis && ends_in_pair(comment, size, true));
}

bool text_mend_comments(struct buffer *text)
{
    if (text->size == 0 || strlen(text->data) != text->size)
        return false; /* UTF-16, or no text */
    bool was_mended = false;
    for (char *comment = strstr(text->data, "//"); comment != NULL;) {
        size_t size = strcspn(comment, "\r\n");
        while (isblank((unsigned char)comment[size - 1]))
            size--; /* gcc joins lines across blanks too */
        if (ends_in_false_backslash(comment, size)) {
            comment[size - 1] = '_';
            was_mended = true;
        }
        comment = strstr(comment + size, "//");
    }
    return was_mended;
}

/* Byte by byte, since a file that went through two editors holds both UTF-8 and Latin-1. */
static void convert_latin1(struct buffer *text)
{
    if (text_is_utf8(text->data, text->size))
        return;
    struct buffer converted = {0};
    for (size_t at = 0; at < text->size;) {
        size_t valid = valid_utf8_prefix(text->data + at, text->size - at);
        buffer_add(&converted, text->data + at, valid);
        at += valid;
        if (at < text->size)
            add_utf8(&converted, (uint8_t)text->data[at++]);
    }
    buffer_free(text);
    *text = converted;
}

static void drop_bom_and_carriage_returns(struct buffer *text)
{
    char *data = text->data;
    size_t from = 0;
    while (text_starts_with(data + from, UTF8_BOM))
        from += strlen(UTF8_BOM);
    if (from == 0 && memchr(data, '\r', text->size) == NULL)
        return;
    size_t to = 0;
    for (; from < text->size; from++) {
        if (data[from] != '\r')
            data[to++] = data[from];
        else if (data[from + 1] != '\n')
            data[to++] = '\n';
    }
    data[to] = '\0';
    text->size = to;
}

bool text_decode(struct buffer *text, struct error *error)
{
    if (text->size == 0)
        return true;
    struct encoding encoding = detect_encoding(text);
    if (text->size % encoding.unit_size != 0)
        return fail(error, BLAME_INPUT, "not text: it is binary data, or UTF-%zu that is cut short",
                    8 * encoding.unit_size);
    if (encoding.unit_size > 1)
        convert_wide(text, encoding);
    if (strlen(buffer_text(text)) != text->size)
        return fail(error, BLAME_INPUT, "not text: it holds binary data");
    convert_latin1(text);
    drop_bom_and_carriage_returns(text);
    return true;
}

bool text_read(const char *path, size_t limit, struct buffer *text, struct error *error)
{
    return file_read(path, limit, text, error) &&
           (text_decode(text, error) || fail_within(error, "%s", path));
}

static bool is_safe_to_show(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
    bool separator = code == 0x2028 || code == 0x2029;
    bool bidi = code == 0x061C || code == 0x200E || code == 0x200F ||
                (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
    return code == '\n' || code == '\t' || !(control || separator || bidi || barred_from_xml);
}

char *text_clean(const char *bytes, size_t size)
{
    struct buffer clean = {0};
    for (size_t at = 0; at < size;) {
        if (bytes[at] == '\r' && at + 1 < size && bytes[at + 1] == '\n')
            at++;
        uint32_t code;
        size_t length = read_utf8(bytes + at, size - at, &code);
        add_utf8(&clean, length > 0 && is_safe_to_show(code) ? code : REPLACEMENT_CHARACTER);
        at += length > 0 ? length : 1;
    }
    return buffer_take(&clean);
}

char *text_excerpt(const char *bytes, size_t size, size_t limit)
{
    size_t kept = size < limit ? size : limit;
    while (kept > 0 && kept < size && limit - kept < 3 && (bytes[kept] & 0xC0) == 0x80)
        kept--; /* do not cut a character in two */
    OWNED char *clean = text_clean(bytes, kept);
    for (char *next = clean; *next != '\0'; next++)
        if (*next == '\n' || *next == '\t')
            *next = ' ';
    return format_string("%s%s", clean, kept < size ? "..." : "");
}

bool text_to_number(const char *text, uint64_t *number)
{
    bool hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    const char *digits = hexadecimal ? text + 2 : text;
    size_t count = strspn(digits, hexadecimal ? "0123456789abcdefABCDEF" : "0123456789");
    if (count == 0 || digits[count] != '\0')
        return false;
    errno = 0;
    uint64_t value = strtoull(digits, NULL, hexadecimal ? 16 : 10);
    if (errno != 0)
        return false;
    *number = value;
    return true;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

void text_add_shell_word(struct buffer *command, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+./:,@%";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        buffer_add_text(command, word);
        return;
    }
    buffer_add_text(command, "'");
    for (const char *next = word; *next != '\0'; next++) {
        if (*next == '\'')
            buffer_add_text(command, "'\\''");
        else
            buffer_add(command, next, 1);
    }
    buffer_add_text(command, "'");
}

void text_set(char **text, const char *format, ...)
{
    OWNED char *raw = FORMATTED(format);
    free(*text);
    *text = text_clean(raw, strlen(raw));
}

int name_index(const char *const *names, const char *name)
{
    for (int i = 0; names[i] != NULL; i++)
        if (strcasecmp(names[i], name) == 0)
            return i;
    return -1;
}
