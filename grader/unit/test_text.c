#include "base/files.h"
#include "base/text.h"
#include "unit/unit.h"

#define BYTES(literal) literal, sizeof(literal) - 1
#define REPLACED "\xEF\xBF\xBD"

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    OWNED_BUFFER text = {0};
    struct error error = {0};
    buffer_add(&text, bytes, size);
    ck_assert_msg(text_decode(&text, &error), "%s", error.message);
    ck_assert_str_eq(buffer_text(&text), expected);
    ck_assert_uint_eq(text.size, strlen(expected));
}

static void assert_binary(const char *bytes, size_t size)
{
    OWNED_BUFFER text = {0};
    struct error error = {0};
    buffer_add(&text, bytes, size);
    ck_assert(!text_decode(&text, &error));
    ck_assert_int_eq(error.blame, BLAME_INPUT);
}

static void assert_cleans(const char *bytes, size_t size, const char *expected)
{
    OWNED char *clean = text_clean(bytes, size);
    ck_assert_str_eq(clean, expected);
}

UNIT_TEST(line_ends_become_line_feeds)
{
    assert_decodes(BYTES(""), "");
    assert_decodes(BYTES("x\r\ny\rz\n\r\n\r"), "x\ny\nz\n\n\n");
}

UNIT_TEST(every_encoding_gives_the_same_text)
{
    assert_decodes(BYTES("xé\n"), "xé\n");
    assert_decodes(BYTES("\xEF\xBB\xBFxé\r\n"), "xé\n");
    assert_decodes(BYTES("x\xE9\n"), "xé\n");
    assert_decodes(BYTES("\xFF\xFEx\0\xE9\0\r\0\n\0"), "xé\n");
    assert_decodes(BYTES("\xFE\xFF\0x\0\xE9\0\n"), "xé\n");
    assert_decodes(BYTES("x\0\xE9\0\n\0"), "xé\n");
    assert_decodes(BYTES("\0x\0\xE9\0\n"), "xé\n");
    assert_decodes(BYTES("\xFF\xFE\0\0x\0\0\0\xE9\0\0\0\n\0\0\0"), "xé\n");
    assert_decodes(BYTES("\0\0\xFE\xFF\0\0\0x\0\0\0\xE9\0\0\0\n"), "xé\n");
}

UNIT_TEST(odd_characters_survive_decoding)
{
    assert_decodes(BYTES("\xFF\xFE"), "");
    assert_decodes(BYTES("\xFF\xFE\x3D\xD8\x00\xDE"), "\xF0\x9F\x98\x80");
    assert_decodes(BYTES("\xFF\xFE\x3D\xD8x\0\x3D\xD8"), REPLACED "x" REPLACED);
    assert_decodes(BYTES("é \xFC €\xC3"), "é ü €Ã");
}

UNIT_TEST(binary_data_is_refused)
{
    assert_binary(BYTES("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0"));
    assert_binary(BYTES("some text and then\0 a zero"));
    assert_binary(BYTES("\xFF\xFEx\0y"));
}

UNIT_TEST(a_binary_file_is_named)
{
    OWNED char *path = format_string("%s/data.bin", unit_folder());
    OWNED_BUFFER text = {0};
    struct error error = {0};
    ck_assert(file_write(path, BYTES("\0\0\0\0"), &error));
    ck_assert(!text_read(path, 100, &text, &error));
    ASSERT_CONTAINS(error.message, "data.bin: not text");
}

UNIT_TEST(clean_text_cannot_steer_a_terminal)
{
    assert_cleans(BYTES("x\té€\xF0\x9F\x98\x80\r\n"), "x\té€\xF0\x9F\x98\x80\n");
    assert_cleans(BYTES("\33[2J\0\177\r"), REPLACED "[2J" REPLACED REPLACED REPLACED);
    assert_cleans(BYTES("\xC2\x9B"), REPLACED);
    assert_cleans(BYTES("\xE2\x80\xAEx\xE2\x80\xAC"), REPLACED "x" REPLACED);
    assert_cleans(BYTES("\xE2\x81\xA6x\xE2\x81\xA9"), REPLACED "x" REPLACED);
    assert_cleans(BYTES("\xEF\xBF\xBE\xEF\xBF\xBF"), REPLACED REPLACED);
}

UNIT_TEST(clean_text_is_valid_utf8)
{
    assert_cleans(BYTES("\xC0\xAF"), REPLACED REPLACED);                           /* overlong */
    assert_cleans(BYTES("\xED\xA0\x80"), REPLACED REPLACED REPLACED);              /* surrogate */
    assert_cleans(BYTES("\xF4\x90\x80\x80"), REPLACED REPLACED REPLACED REPLACED); /* too high */
    assert_cleans("€", 2, REPLACED REPLACED);
}

UNIT_TEST(an_excerpt_is_one_short_line)
{
    OWNED char *whole = text_excerpt(BYTES("x\ny"), 3);
    OWNED char *cut = text_excerpt(BYTES("x€€"), 5);
    ck_assert_str_eq(whole, "x y");
    ck_assert_str_eq(cut, "x€...");
}

UNIT_TEST(numbers_are_whole_and_alone)
{
    uint64_t number = 0;
    ck_assert(text_to_number("010", &number) && number == 10);
    ck_assert(text_to_number("0XfF", &number) && number == 255);
    ck_assert(text_to_number("18446744073709551615", &number) && number == UINT64_MAX);
    const char *bad[] = {"", "0x", "-1", "+1", " 1", "1 ", "1.5", "0x0x1", "18446744073709551616"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!text_to_number(bad[i], &number), "accepted \"%s\"", bad[i]);
}

UNIT_TEST(ends_of_text)
{
    char padded[] = " \tx y\n";
    char blank[] = "  ";
    ck_assert_str_eq(text_trim(padded), "x y");
    ck_assert_str_eq(text_trim(blank), "");
    ck_assert(text_starts_with("clock.c", "clock") && !text_starts_with("c", "clock"));
    ck_assert(text_ends_with("clock.c", ".c") && !text_ends_with("c", ".c"));
}

UNIT_TEST(shell_words_are_quoted_only_when_needed)
{
    const char *words[] = {"build/pagelab", "", "my work", "it's $HOME"};
    OWNED_BUFFER command = {0};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        text_add_shell_word(&command, words[i]);
        buffer_add_text(&command, " ");
    }
    ck_assert_str_eq(command.data, "build/pagelab '' 'my work' 'it'\\''s $HOME' ");
}

static void assert_mends(const char *source, const char *expected)
{
    OWNED_BUFFER text = {0};
    buffer_add_text(&text, source);
    ck_assert_int_eq(text_mend_comments(&text), expected != NULL);
    ck_assert_str_eq(buffer_text(&text), expected != NULL ? expected : source);
}

UNIT_TEST(half_a_character_does_not_continue_a_comment)
{
    assert_mends("x; // \x95\\\r\ny;", "x; // \x95_\r\ny;");       /* Shift-JIS */
    assert_mends("// \xB1\x94\\ \ny;", "// \xB1\x94_ \ny;");       /* after a half-width kana */
    assert_mends("// \xD6\xD0\xD5\\\ny;", "// \xD6\xD0\xD5_\ny;"); /* GBK */
    assert_mends("//\xA6\xA8\xA5\\\n//\xB3\\", "//\xA6\xA8\xA5_\n//\xB3_"); /* Big5 */
}

UNIT_TEST(a_real_continuation_stays)
{
    assert_mends("// plain \\\ny", NULL);
    assert_mends("// 表\\\ny", NULL);
    assert_mends("// \x95\\\\\ny", NULL);
    assert_mends("// \xD6\xD0\xBC\xE4\\\ny", NULL);
    assert_mends("#define X /* \x95\\ */ \\\ny", NULL);
}
