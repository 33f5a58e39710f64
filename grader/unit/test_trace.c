#include "base/files.h"
#include "trace/trace.h"
#include "unit/unit.h"

#include <ctype.h>
#include <unistd.h>

/* Checks the trace, written back as a reference string, and frees it. */
static void assert_trace(struct trace *trace, const char *expected)
{
    OWNED_BUFFER text = {0};
    ARRAY_FOR_EACH (reference, &trace->references)
        buffer_format(&text, "%s%s%s", text.size > 0 ? " " : "",
                      trace->labels.items[REFERENCE_PAGE(*reference)],
                      *reference & REFERENCE_STORE ? "w" : "");
    ck_assert_str_eq(buffer_text(&text), expected);
    trace_free(trace);
}

static void assert_bytes_give(const char *bytes, size_t size, const char *expected)
{
    struct trace trace;
    struct error error = {0};
    ck_assert_msg(trace_parse("t", bytes, size, &trace, &error), "%s", error.message);
    assert_trace(&trace, expected);
}

/* As it is, and as Windows saves it: in capitals, with CRLF and a BOM, in UTF-8 and UTF-16. */
static void assert_file_gives(const char *text, const char *expected)
{
    OWNED_BUFFER narrow = {0};
    OWNED_BUFFER wide = {0};
    buffer_add_text(&narrow, "\xEF\xBB\xBF");
    buffer_add_text(&wide, "\xFF\xFE");
    for (const char *next = text; *next != '\0'; next++)
        buffer_format(&narrow, "%s%c", *next == '\n' ? "\r" : "", toupper(*next));
    for (size_t i = 3; i < narrow.size; i++)
        buffer_add(&wide, (char[]){narrow.data[i], 0}, 2);
    assert_bytes_give(text, strlen(text), expected);
    assert_bytes_give(narrow.data, narrow.size, expected);
    assert_bytes_give(wide.data, wide.size, expected);
}

static void assert_refused(const char *text, const char *reason)
{
    struct trace trace;
    struct error error = {0};
    ck_assert_msg(!trace_parse("t", text, strlen(text), &trace, &error), "accepted %s", text);
    ck_assert_int_eq(error.blame, BLAME_INPUT);
    ck_assert_uint_eq(trace.references.count, 0);
    ASSERT_CONTAINS(error.message, reason);
}

UNIT_TEST(pages_are_numbered_by_first_use)
{
    struct trace trace;
    struct error error = {0};
    ck_assert(trace_parse_refs("65 0 a 065w A", &trace, &error));
    const reference_t expected[] = {0, 1, 2, REFERENCE_STORE, 2};
    ck_assert_uint_eq(trace.references.count, COUNT_OF(expected));
    ck_assert_mem_eq(trace.references.items, expected, sizeof expected);
    assert_trace(&trace, "65 0 A 65w A");
}

UNIT_TEST(a_typed_string_never_holds_addresses)
{
    struct trace trace;
    struct error error = {0};
    ck_assert(trace_parse_refs("A R", &trace, &error));
    assert_trace(&trace, "A R");
    ck_assert(!trace_parse_refs("1 two", &trace, &error));
    ASSERT_CONTAINS(error.message, "the reference string: \"two\" is not a page");
    ck_assert(!trace_parse_refs(" ", &trace, &error));
}

UNIT_TEST(plain_pages)
{
    assert_file_gives("# pages\n7 0,1;2w\t3r, 4 # five\n\n5", "7 0 1 2w 3 4 5");
    assert_file_gives("a b\nA w r bw\n", "A B A W R Bw");
    assert_file_gives("18446744073709551615", "18446744073709551615");
}

UNIT_TEST(addresses_with_a_direction)
{
    assert_file_gives("0041f7a0 R\n0x41ffff w\n\n420000,r # next\nffffffffffffffff\tW",
                      "0x41f 0x41fw 0x420 0xfffffffffffffw");
    assert_file_gives("00001000 R\n", "0x1");
}

UNIT_TEST(lackey_output)
{
    assert_file_gives("==7== Lackey, an example Valgrind tool\n==7== \nI  00401ffe,5\n"
                      " S 1ffefff000,8\n--7-- a warning\n L 00402000,4\n M 00402008,4\n"
                      "==7== Exit code:       0\n",
                      "0x401 0x1ffefffw 0x402 0x402w");
    assert_file_gives(" L 00001000,4\n", "0x1");
}

UNIT_TEST(a_bad_line_gets_its_number_and_the_reason)
{
    assert_refused("1 2\r\n\r\n3 4x 5\r\n", "t:3: \"4x\" is not a page");
    assert_refused("1\n-2", "t:2: \"-2\" is not a page");
    assert_refused("1.5", "t:1: \"1.5\" is not a page");
    assert_refused("0x1000\n", "page numbers are decimal");
    assert_refused("18446744073709551616", "too large");
    assert_refused("1000 R\n2000\n", "t:2: \"2000\" is not a 64-bit hex address and then R or W");
    assert_refused("1000 R\n10000000000000000 R\n", "t:2:");
    assert_refused("1000 R\n2000 R 3000 W\n", "t:2:");
    assert_refused("==1== x\nI  00401000,3\n L 0040", "t:3: \"L 0040\" is not a lackey line");
    assert_refused("I  00401000,3\n--help\n", "t:2:");
}

UNIT_TEST(a_damaged_first_line_is_not_read_as_pages)
{
    assert_refused("00401000 X\n00402000 R\n", "t:1: \"X\" is a letter");
    assert_refused("X 00401000,3\n", "t:1: \"00401000\" is a number");
}

UNIT_TEST(quoted_input_is_clean_and_short)
{
    OWNED char *text = format_string("\33%05000d", 0);
    struct trace trace;
    struct error error = {0};
    ck_assert(!trace_parse_refs(text, &trace, &error));
    ck_assert_ptr_null(strchr(error.message, '\33'));
    ASSERT_CONTAINS(error.message, "0...\" is not a page");
}

UNIT_TEST(an_empty_trace_is_an_error)
{
    assert_refused("", "t is empty");
    assert_refused("# nothing\n ,\n", "t is empty");
    assert_refused("==1== Lackey\n", "--trace-mem=yes");
}

UNIT_TEST(many_pages_keep_their_numbers)
{
    const size_t pages = 5000;
    OWNED_BUFFER text = {0};
    for (size_t i = 0; i < 2 * pages; i++)
        buffer_format(&text, "%zu ", i % pages << 32);
    struct trace trace;
    struct error error = {0};
    ck_assert(trace_parse_refs(text.data, &trace, &error));
    ck_assert_uint_eq(trace.labels.count, pages);
    for (size_t i = 0; i < 2 * pages; i++)
        ck_assert_uint_eq(trace.references.items[i], i % pages);
    trace_free(&trace);
}

UNIT_TEST(a_file_is_read_unless_it_is_too_large)
{
    OWNED char *path = format_string("%s/pages.txt", unit_folder());
    struct trace trace;
    struct error error = {0};
    ck_assert(file_write(path, "1 2w", 4, &error));
    ck_assert(trace_read(path, &trace, &error));
    assert_trace(&trace, "1 2w");
    ck_assert_int_eq(truncate(path, (off_t)TRACE_BYTES_MAX + 1), 0);
    ck_assert(!trace_read(path, &trace, &error));
    ASSERT_CONTAINS(error.message, "pages.txt is larger than the limit");
}

UNIT_TEST(a_spreadsheet_may_quote_cells_but_not_hide_any)
{
    assert_file_gives("\"7\",\"0\"\n\"2w\",3 #NOTE", "7 0 2w 3");
    assert_file_gives("\"1000\",\"R\"\n2000,\"W\"", "0x1 0x2w");
    assert_refused("7,\"1,200\"", "t:1: \"\"1\" is not a page");
    assert_refused("7\n#DIV/0!,1", "t:2: \"#DIV/0!\" is not a page");
    assert_refused("7,#N/A,1", "t:1: \"#N/A\" is not a page");
    assert_refused("1000,R\n#REF!,W", "t:2: \"#REF!,W\" is not a 64-bit");
}
