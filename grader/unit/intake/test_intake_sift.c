/* Which files of the student's folder are built, and under which names. */
#include "intake/outline.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#define STUB "int f(void) { NOT_WRITTEN(); }"
#define MINE "int f(){1;}"
#define OLDER "int f(){0;}"
#define FAULT TEXT("fault.c", MINE)
#define CLEAN "fault.c=" MINE " "
#define SPARE " looks like a spare copy and is ignored]"

static void assert_sifted(const struct fixture_file *files, const char *expected)
{
    OWNED char *path = fixture_write(FIXTURE_TAR, files);
    OWNED char *outcome = fixture_outcome(path, FILES(TEXT("fault.c", STUB)));
    ck_assert_str_eq(outcome, expected);
}

static const char *const copies[] = {
    "fault (1).c",     "fault(2).c",      "fault - Copy.c", "fault-1.c", "fault.c.txt",
    "fault (1).C.TXT", "Copy of fault.c", "fault - 副本.c", "fault.c.c", "my_fault.c"};

UNIT_TEST(a_misnamed_file_takes_the_place_of_its_stub)
{
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        OWNED char *path = format_string("student/%s", copies[i]);
        OWNED char *missing =
            format_string(CLEAN "[%s is built as fault.c, which is missing]", copies[i]);
        OWNED char *stub =
            format_string(CLEAN "[%s is built as fault.c, which is still the stub]", copies[i]);
        assert_sifted(FILES(TEXT(path, MINE)), missing);
        assert_sifted(FILES(TEXT(path, MINE),
                            TEXT("student/fault.c", "// Ann\r\nint f( void )\r\n{NOT_WRITTEN();}")),
                      stub);
    }
}

UNIT_TEST(a_file_that_defines_the_same_again_is_a_backup)
{
    const char *const names[] = {"fault_old.c",     "fault.bak.c",      "old/fault.c",
                                 "Copy of fault.c", "fault - Copy.c",   "first.c",
                                 "Ann's try.c",     "fault_LOCAL_123.c"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        OWNED char *expected = format_string(CLEAN "[%s" SPARE, names[i]);
        assert_sifted(FILES(FAULT, TEXT(names[i], OLDER)), expected);
    }
    assert_sifted(FILES(FAULT, TEXT("evict.c", "int e=1;"), TEXT("evict_old.c", "int e;")),
                  "evict.c=int e=1; " CLEAN "[evict_old.c" SPARE);
}

UNIT_TEST(a_copy_that_may_be_the_later_one_is_a_doubt)
{
    assert_sifted(FILES(FAULT, TEXT("fault (1).c", OLDER)),
                  CLEAN "{fault (1).c differs from fault.c, which is built because it has the "
                        "proper name}[fault (1).c" SPARE);
    assert_sifted(
        FILES(TEXT("fault (10).c", MINE), TEXT("fault (9).c", OLDER)),
        CLEAN "{fault (9).c differs from fault (10).c, which is built because its name fits better}"
              "[fault (10).c is built as fault.c, which is missing][fault (9).c" SPARE);
    assert_sifted(FILES(TEXT("fault.c", STUB), TEXT("fault_old.c", MINE)),
                  "fault.c=" STUB " {fault_old.c is named like a backup and is not built, but "
                  "fault.c is still the stub}[fault_old.c" SPARE);
}

UNIT_TEST(a_scratch_program_is_left_out)
{
    assert_sifted(
        FILES(FAULT, TEXT("t.h", "int t();"), TEXT("t.c", "#include \"t.h\"\nint t(){} main(){}")),
        CLEAN "t.h=int t(); [t.c looks like a program of its own and is ignored]");
    assert_sifted(FILES(FAULT, TEXT("test.c", "int frame_count(){} int main(){}")),
                  CLEAN "[test.c looks like a program of its own and is ignored]");
    assert_sifted(FILES(TEXT("fault.c", "int g(); " MINE), TEXT("g.c", "int g(){} int main(){}")),
                  "fault.c=int g(); " MINE " g.c=int g(){} int main(){} ");
}

UNIT_TEST(real_extra_files_are_built)
{
    assert_sifted(FILES(FAULT, TEXT("fault_copy.c", "int f(); int c(){}"),
                        TEXT("fault-2.c", "static int f(){}")),
                  "fault-2.c=static int f(){} " CLEAN "fault_copy.c=int f(); int c(){} ");
    /* The linker is to name this mistake. */
    assert_sifted(FILES(TEXT("fault.c", "int n, g(); " MINE), TEXT("g.c", "int n; int g(){}")),
                  "fault.c=int n, g(); " MINE " g.c=int n; int g(){} ");
}

UNIT_TEST(own_files_get_back_the_names_they_are_used_by)
{
    assert_sifted(
        FILES(TEXT("fault.c", "#include \"a-b.h\"\n" MINE), TEXT("a-b (1).h", "int g();"),
              TEXT("g.c.txt", "int g(){}"), TEXT("off.c.txt", "int h(){}")),
        "a-b.h=int g(); fault.c=#include \"a-b.h\"\n" MINE " g.c=int g(){} "
        "[a-b (1).h is built as a-b.h, which is missing][g.c.txt is built as g.c, which is missing]"
        "[off.c.txt is not needed by the other files and is ignored]");
}

UNIT_TEST(a_stub_gives_way_to_moved_code)
{
    assert_sifted(
        FILES(TEXT("student/x.h", ""), TEXT("student/lib/all.c", MINE)),
        "fault.c= lib/all.c=" MINE
        " x.h= [fault.c is not written, and its stub gives way to the code in lib/all.c]");
}

UNIT_TEST(a_namesake_elsewhere_is_no_candidate)
{
    assert_sifted(FILES(TEXT("student/fault.c", STUB), TEXT("tests/fault.c", "int main(){}")),
                  "fault.c=" STUB " ");
}

UNIT_TEST(names_in_a_code_page_are_decoded)
{
    const char *const names[][2] = {{"gr\x94\xE1"
                                     "e.h",
                                     "größe.h"},
                                    {"\xB9\xA4\xBE\xDF.h", "工具.h"},
                                    {"\x95\\.h", "表.h"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        OWNED char *text = format_string("#include \"%s\"\n" MINE, names[i][1]);
        OWNED char *expected =
            format_string("fault.c=%s %s=1 [a name that is not UTF-8 is read as %s]", text,
                          names[i][1], names[i][1]);
        assert_sifted(FILES(TEXT("fault.c", text), TEXT(names[i][0], "1")), expected);
    }
}

static void assert_defines(const char *text, const char *expected)
{
    struct outline outline = outline_read(text);
    OWNED_BUFFER names = {0};
    ARRAY_FOR_EACH (name, &outline.defined)
        buffer_format(&names, "%s ", *name);
    outline_free(&outline);
    ck_assert_str_eq(buffer_text(&names), expected);
}

UNIT_TEST(only_what_the_linker_sees_is_defined)
{
    assert_defines("struct s *a(int x) { int y; } int b[N] = {1, 2}, *c = &d; struct t {int z;} e;",
                   "a b c e ");
    assert_defines("static int a; extern int b; int c(void); typedef int d; struct e; enum f {G};",
                   "");
    assert_defines("/* int a; */ // int b; \\\nint c;\n#define D \\\nint d;\n#if 0\nint "
                   "e;\n#endif\nchar *f = \"};\";",
                   "f ");
    assert_defines(
        "__attribute__((weak)) int a(){} inline int b(){} int c __attribute__((unused));", "c ");
    assert_defines("POLICY(.name = \"lru\", .choose = f); _Static_assert(1, \"x\"); M(a);",
                   "\"lru\" ");
    assert_defines("int a() { '\\", "a ");
}
