/* A rubric or test, however it was typed, saved or named, means what the clean file does. */
#include "unit/unit.h"

#include "base/files.h"
#include "suite/steps.h"
#include "suite/suite.h"

#include <stdio.h>
#include <unistd.h>

static const char rubric[] = "[rubric]\ntitle = Lab\n[part own]\ntitle = Own\npublic = 0.5\n";
static const char test[] = "[test]\nabout = Words.\npart = own\nrule = fault-count\n"
                           "[machine]\nframes = 3..5\nswap-slots = 9\n"
                           "[judge]\nrequire = faults <= 8\n"
                           "[steps]\nmain: map A 8\nmain: load A1 -> no-frame\n";

static struct suite suite;
static struct error error;

static void save(const char *path, const char *text, const char *clean, const char *typed)
{
    const char *place = strstr(text, clean);
    OWNED char *saved = place == NULL ? copy_string(text)
                                      : format_string("%.*s%s%s", (int)(place - text), text, typed,
                                                      place + strlen(clean));
    ck_assert(file_write(path, saved, strlen(saved), &error));
}

static bool reads(void)
{
    suite_free(&suite);
    return suite_read(".", &(struct parts){0}, &(struct strings){0}, &suite, &error);
}

static bool reads_with(const char *clean, const char *typed)
{
    ck_assert(strstr(rubric, clean) != NULL || strstr(test, clean) != NULL);
    ck_assert(chdir(unit_folder()) == 0 && folder_create("public", &error));
    save("rubric.ini", rubric, clean, typed);
    save("public/one.test", test, clean, typed);
    return reads();
}

static const struct test *read_with(const char *clean, const char *typed)
{
    bool ok = reads_with(clean, typed);
    ck_assert_msg(ok, "%s: %s", typed, error.message);
    return &suite.entries.items[0].test;
}

UNIT_TEST(other_ways_to_type_give_the_same_hash_and_points)
{
    static const char *const ways[][2] = {
        {"= own", "= own."},
        {"= own", "＝\u3000ｏｗｎ"},
        {"= own", ": “own” // why"},
        {"= own", "= „own“ # why"},
        {"= own", "= \x93own\x94"},
        {"= own", "=\u202Fown\u200B"},
        {"fault-count", "fault–count"},
        {"fault-count", "fault\x96"
                        "count"},
        {"3..5", "3…5"},
        {"3..5", "\" 3..5 \""},
        {"swap-slots = 9", "\tSwap_Slots\t=\t９;"},
        {"swap-slots", "swap slots"},
        {"<=", "≤"},
        {"->", "→"},
        {"main: map", "main：map"},
        {"no-frame\n", "no-frame\r\n\x1A"},
        {"[judge]", "\uFEFF［judge］ # a = b"},
        {"[judge]", "// a: b\n# \xD1\xF3\xF0\xEE\n[judge]"},
        {"[part own]", "[ Part:\town ]"},
        {"0.5", ".5"},
        {"0.5", "０，５"},
    };
    struct digest clean = read_with("", "")->hash;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        ck_assert_msg(strcmp(read_with(ways[i][0], ways[i][1])->hash.hex, clean.hex) == 0,
                      "%s changes the hash", ways[i][1]);
        ck_assert_int_eq(suite.entries.items[0].points, 50);
    }
    ck_assert(read_with("[judge]", "[judge]\nexit = True")->exits);
    ck_assert(!read_with("[judge]", "[judge]\nexit = off")->exits);
    read_with("main: load", "main: thread my_twin#1\nmy_twin#1: load");
}

UNIT_TEST(prose_stays_as_typed)
{
    static const char *const ways[][2] = {
        {"Lab #3: a – b… # note", "Lab #3: a – b…"},
        {"\"One ; two # three\" ; note", "One ; two # three"},
        {"“Quoted”", "Quoted"},
        {"“A” and “B”", "“A” and “B”"},
        {"ページ（１）。", "ページ（１）。"},
        {"Gr\xF6\xDF"
         "e \xE0 5 \x80 \x96 l\x92\xE9t\xE9",
         "Größe à 5 € – l’été"},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        ck_assert_str_eq(read_with("Words.", ways[i][0])->about, ways[i][1]);
}

UNIT_TEST(a_long_line_is_read_to_its_end)
{
    OWNED_BUFFER pages = {0};
    for (int i = 0; i < 500; i++)
        buffer_add_text(&pages, " A1");
    ck_assert_str_eq(read_with("Words.", pages.data)->about, pages.data + 1);
    const struct test *read = read_with(" A1", pages.data);
    struct plan plan = {0};
    ck_assert(plan_compile(read, &read->machine, 0, &plan, &error));
    ck_assert_uint_eq(plan.references.count, 500);
    plan_free(&plan);
}

UNIT_TEST(what_cannot_be_told_is_refused_with_its_cause)
{
    OWNED char *endless = format_string("%04001d", 0);
    const char *const ways[][3] = {
        {"Words.", endless, "one.test:2: the value is longer"},
        {"0.5", "1,000", "at most two decimals"},
        {"3..5", "3..", "frames must be a number"},
        {"part = own\n", "", "needs `part`"},
        {test, "\n", "one.test:1: the file is empty"},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        ck_assert_msg(!reads_with(ways[i][0], ways[i][1]), "%s was read", ways[i][1]);
        ASSERT_CONTAINS(error.message, ways[i][2]);
    }
}

UNIT_TEST(files_are_found_in_another_case_and_with_txt_appended)
{
    struct digest clean = read_with("", "")->hash;
    save("public/one.test.txt", test, "", "");
    ck_assert(reads() && suite.entries.count == 1);
    ck_assert(unlink("public/one.test") == 0 && rename("rubric.ini", "Rubric.INI.txt") == 0 &&
              rename("public", "Public") == 0 && folder_create("HIDDEN", &error));
    save("HIDDEN/Two.TEST.TXT", "[test]\nabout=a\npart=own\nrule=progress\nprogram=two.c", "", "");
    save("HIDDEN/Two.c.txt", "int two;", "", "");
    ck_assert_msg(reads() && suite.entries.count == 2, "%s", error.message);
    ck_assert_str_eq(suite.entries.items[0].test.hash.hex, clean.hex);
    ck_assert_str_eq(suite_find(&suite, "two")->test.program_source, "int two;");
}
