#include "intake/intake.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#include <unistd.h>

#define WORK(folder) TEXT(folder "clock.c", "mine"), TEXT(folder "pager.h", "too")
#define CLEAN "clock.c=mine pager.h=too "

static char *outcome_at(const char *path)
{
    return fixture_outcome(
        path, FILES(TEXT("clock.c", "stub"), TEXT("pager.h", "stub"), TEXT("README", "")));
}

static void assert_read_as(enum fixture_form form, const struct fixture_file *files,
                           const char *expected)
{
    OWNED char *path = fixture_write(form, files);
    OWNED char *outcome = outcome_at(path);
    ck_assert_str_eq(outcome, expected);
}

static void assert_read(const struct fixture_file *files, const char *expected)
{
    for (enum fixture_form form = 0; form < FIXTURE_FORMS; form++)
        assert_read_as(form, files, expected);
}

static void assert_refused_at(const char *path, const char *reason)
{
    OWNED char *outcome = outcome_at(path);
    ASSERT_CONTAINS(outcome, "refused: ");
    ASSERT_CONTAINS(outcome, reason);
}

static void assert_refused_as(enum fixture_form form, const struct fixture_file *files,
                              const char *reason)
{
    OWNED char *path = fixture_write(form, files);
    assert_refused_at(path, reason);
}

static void assert_refused(const struct fixture_file *files, const char *reason)
{
    for (enum fixture_form form = 0; form < FIXTURE_FORMS; form++)
        assert_refused_as(form, files, reason);
}

UNIT_TEST(any_wrapping_gives_the_same_files)
{
    assert_read(FILES(WORK("student/")), CLEAN);
    assert_read(FILES(WORK("")), CLEAN);
    assert_read(FILES(WORK("./")), CLEAN);
    assert_read(FILES(WORK("my work/final/")), CLEAN);
    assert_read(FILES(WORK("Zoë's 作业/student/student/")), CLEAN);
    assert_read_as(FIXTURE_ZIP, FILES(WORK("lab\\student\\")), CLEAN);
}

UNIT_TEST(only_student_counts_in_a_whole_handout)
{
    assert_read(FILES(TEXT("lab/build/x/student/clock.c", "stale"), TEXT("lab/grader/clock.c", ""),
                      TEXT("lab/tests/student/check.c", ""), TEXT("lab/skeleton/mm/-odd.c", ""),
                      {.path = "lab/large.c", .size = INTAKE_SOURCE_BYTES_MAX + 1},
                      WORK("lab/skeleton/student/")),
                CLEAN);
}

UNIT_TEST(the_stubs_in_a_handout_yield_to_the_work_beside_them)
{
    assert_read(FILES(TEXT("lab/skeleton/student/clock.c", "stub"), WORK("lab/student/")), CLEAN);
    assert_read(FILES(TEXT("skeleton/student/clock.c", "edited"), WORK("Student/")),
                CLEAN "[Student/ is graded; skeleton/student/ holds other versions of its files]");
    assert_read(FILES(WORK("skeleton/student/"), TEXT("student/clock.c", "stub")),
                CLEAN "[skeleton/student/ is graded, because student/ holds only the stubs]");
}

UNIT_TEST(the_other_solutions_in_reference_are_no_candidates)
{
    assert_read(FILES(TEXT("alternatives/slow/student/clock.c", ""),
                      TEXT("cheats/print/student/clock.c", ""), WORK("student/")),
                CLEAN);
}

UNIT_TEST(clutter_is_ignored)
{
    assert_read(FILES(WORK("student/"), TEXT("__MACOSX/student/clock.c", ""),
                      TEXT("student/._clock.c", ""), TEXT("student/clock.c~", ""),
                      TEXT("student/#clock.c#", ""), TEXT("student/clock.c.orig", ""),
                      TEXT("student/clock.o", ""), TEXT("student/build/probe.c", ""),
                      TEXT(".history/student/clock.c", ""), LINK("student/.#clock.c", "me@pc.1")),
                CLEAN);
    assert_read(FILES(WORK(""), TEXT("build/student/clock.c", "stale")), CLEAN);
}

UNIT_TEST(spare_and_misplaced_copies_get_a_warning)
{
    assert_read(FILES(WORK(""), TEXT("old/clock.c", ""), TEXT("clock (1).c", "mine")),
                CLEAN "[clock (1).c looks like a spare copy and is ignored]"
                      "[old/clock.c looks like a spare copy and is ignored]");
    assert_read(FILES(WORK("student/"), TEXT("pager.h", "")),
                CLEAN "{pager.h lies outside student/ and is ignored}");
}

UNIT_TEST(inner_archives_are_opened)
{
    OWNED_BUFFER bytes = {0};
    struct fixture_file inner = fixture_packed("w.tgz", FILES(WORK("student/")), &bytes);
    assert_read(FILES(inner, TEXT("pager.h", "too")),
                CLEAN "[pager.h lies outside student/ and is ignored]");
    assert_read(FILES(inner, WORK("")),
                CLEAN "[the top folder is graded; w.tgz/student/ holds the same code]");
    for (int nesting = 1; nesting <= 4; nesting++) {
        assert_read(FILES(inner), CLEAN);
        inner = fixture_packed("w.tgz", FILES(inner), &bytes);
    }
    assert_refused(FILES(inner), "archives within archives");
    assert_refused(FILES(TEXT("work.zip", "no")), "work.zip: it is not a complete zip");
    assert_read(FILES(fixture_packed("lab.pdf", FILES(WORK("")), &bytes)),
                CLEAN "[lab.pdf is known by its content as an archive]");
}

UNIT_TEST(an_unreadable_archive_is_a_doubt_only_where_work_is_lacking)
{
#define SKIPPED                                                                                 \
    "an archive is skipped: a.rar: it is not a complete zip, tar or other archive that can be " \
    "read"
    assert_read(FILES(TEXT("a.rar", "no"), WORK("")), CLEAN "[" SKIPPED "]");
    assert_read(FILES(TEXT("a.rar", "no"), TEXT("clock.c", "stub"), TEXT("pager.h", "stub")),
                "clock.c=stub pager.h=stub {" SKIPPED "}");
}

UNIT_TEST(a_bomb_beside_the_work_is_only_skipped)
{
    OWNED_BUFFER bytes = {0};
    struct fixture_file bomb = fixture_packed(
        "b.tgz",
        FILES(TEXT("clock.c", "other"), {.path = "x", .size = INTAKE_UNPACKED_BYTES_MAX + 1}),
        &bytes);
    assert_read_as(FIXTURE_FOLDER, FILES(bomb, WORK("")),
                   CLEAN "[an archive is skipped: b.tgz: x takes the archive past the limit of "
                         "268435456 bytes unpacked]");
}

UNIT_TEST(what_make_submit_left_counts_only_if_there_is_no_other_work)
{
    OWNED_BUFFER bytes = {0};
    struct fixture_file left =
        fixture_packed("build/submission.tar.gz", FILES(WORK("student/")), &bytes);
    assert_read(FILES(left, TEXT("student/clock.c", "later"), TEXT("student/pager.h", "stub")),
                "clock.c=later pager.h=stub ");
    assert_read(
        FILES(left, TEXT("student/clock.c", "stub")), CLEAN
        "[build/submission.tar.gz/student/ is graded, because student/ holds only the stubs]");
}

UNIT_TEST(sources_are_decoded)
{
    assert_read(FILES({.path = "clock.c", .bytes = "\xFF\xFEx\0\r\0\n\0", .size = 8},
                      TEXT("pager.h", "\xEF\xBB\xBF// \xE9\r\n"), TEXT("empty.c", "")),
                "clock.c=x\n empty.c= pager.h=// é\n ");
    assert_refused(FILES({.path = "clock.c", .size = 64}), "clock.c: not text");
}

UNIT_TEST(letter_case_does_not_matter)
{
    assert_read(FILES(TEXT("Student/CLOCK.C", "#include \"pager.h\"\n # include \"Pager.h\"\n"
                                              "#include \"Student/PAGER.H\"\n"
                                              "#include \"lib\\queue.h\"\n#include \"Mm/Other.h\""),
                      TEXT("Student/Pager.H", "\"Pager.h\""), TEXT("Student/Lib/Queue.H", ""),
                      TEXT("Student/Lib/Queue.C", "#include \"queue.h\"\n#include \"../Pager.h\"")),
                "Lib/Queue.c=#include \"Queue.h\"\n#include \"../pager.h\" Lib/Queue.h= "
                "clock.c=#include \"pager.h\"\n # include \"pager.h\"\n"
                "#include \"student/pager.h\"\n#include \"Lib/Queue.h\"\n#include \"Mm/Other.h\" "
                "pager.h=\"Pager.h\" ");
    assert_refused(FILES(TEXT("Clock.c", ""), WORK("")), "Clock.c and clock.c count as the same");
}

UNIT_TEST(own_files_are_kept_and_missing_ones_fall_back)
{
    assert_read(FILES(TEXT("student/pager.h", "too"), TEXT("student/clock_util.c", "1"),
                      TEXT("student/lib/deep/list.h", "2")),
                "clock.c=stub clock_util.c=1 lib/deep/list.h=2 pager.h=too "
                "[clock.c is missing, so its stub is used]");
}

UNIT_TEST(two_candidates_that_differ_are_a_doubt)
{
    assert_read(FILES(TEXT("v2/clock.c", "other"), TEXT("v2/pager.h", "too"), WORK("v10/")), CLEAN
                "{v10/ and v2/ both hold work, and differ in clock.c; v10/ is graded, because "
                "its name comes last}");
    assert_read(
        FILES(TEXT("student/clock.c", "begun"), TEXT("student/pager.h", "stub"), WORK("final/")),
        "clock.c=begun pager.h=stub {student/ and final/ both hold work, and differ in clock.c; "
        "student/ is graded, because it is the student/ folder nearest the top}");
    assert_read(FILES(WORK("student/"), WORK("student - Copy/")),
                CLEAN "[student/ is graded; student - Copy/ holds the same code]");
}

UNIT_TEST(a_path_without_sources_is_refused)
{
    assert_refused(FILES(TEXT("student/report.pdf", "")), "no .c or .h file");
    assert_refused(FILES(TEXT("shell/main.c", "")), "no student/ folder");
    OWNED char *missing = format_string("%s/missing", unit_folder());
    assert_refused_at(missing, "No such file");
}

UNIT_TEST(paths_that_leave_the_archive_are_refused)
{
    const char *paths[] = {"../x.c", "student/../../x", "/x/clock.c", "C:/x.c", "build/../../x"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        OWNED char *reason = format_string("%s leads out", paths[i]);
        for (enum fixture_form form = FIXTURE_ZIP; form < FIXTURE_FORMS; form++)
            assert_refused_as(form, FILES(WORK("student/"), TEXT(paths[i], "")), reason);
    }
}

#define NOT_FOLLOWED " is a link that leads to no source inside the upload, and is skipped"

UNIT_TEST(a_link_to_the_outside_is_skipped)
{
    OWNED char *outside = fixture_write(FIXTURE_FOLDER, FILES(TEXT("clock.c", "secret")));
    OWNED char *absolute = format_string("%s/clock.c", outside);
    OWNED char *relative = format_string("../..%s/clock.c", strrchr(outside, '/'));
    const char *const targets[] = {absolute, relative, "clock.c"};
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        assert_read(FILES(LINK("student/clock.c", targets[i]), TEXT("student/pager.h", "too")),
                    "clock.c=stub pager.h=too {student/clock.c" NOT_FOLLOWED "}"
                    "[clock.c is missing, so its stub is used]");
    assert_read(FILES(WORK("student/"), LINK("student/lib", outside)),
                CLEAN "[student/lib" NOT_FOLLOWED "]");
    assert_read(FILES(WORK("a/student/"), LINK("a/student/up", "..")),
                CLEAN "[a/student/up" NOT_FOLLOWED "]");
    assert_refused(FILES(LINK("student", outside)), "student is a link");
    assert_refused(FILES(LINK("student/clock.c", absolute)), "student/clock.c is a link");
}

UNIT_TEST(a_link_to_the_inside_is_a_copy)
{
    assert_read(FILES(TEXT(".x/y", "mine"), LINK("student/clock.c", "../.x/y"),
                      TEXT("student/pager.h", "too")),
                CLEAN "[student/clock.c is a link, and is read as a copy of .x/y]");
    assert_read(
        FILES(WORK("student/"), TEXT("lib/x.h", "1"), LINK("student/lib", "../lib/")),
        "clock.c=mine lib/x.h=1 pager.h=too [student/lib is a link, and is read as a copy of lib]");
    const struct fixture_file *hard = FILES(TEXT("a/x", "mine"), TEXT("a/student/pager.h", "too"),
                                            {"a/student/clock.c", "a/x", 0, FIXTURE_HARD_LINK});
    assert_read_as(FIXTURE_TAR, hard,
                   CLEAN "[a/student/clock.c is a link, and is read as a copy of a/x]");
    OWNED char *folder = fixture_write(FIXTURE_FOLDER, hard);
    OWNED char *outcome = outcome_at(folder);
    ASSERT_CONTAINS(outcome, "{a/student/clock.c" NOT_FOLLOWED "}");
}

UNIT_TEST(a_special_file_among_the_sources_is_refused)
{
    const enum fixture_form forms[] = {FIXTURE_FOLDER, FIXTURE_TAR};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_refused_as(forms[i], FILES(WORK(""), {.path = "x.c", .kind = FIXTURE_PIPE}),
                          "x.c is a special file");
}

UNIT_TEST(the_folder_itself_may_be_a_link)
{
    OWNED char *folder = fixture_write(FIXTURE_FOLDER, FILES(WORK("student/")));
    OWNED char *alias = format_string("%s/alias", unit_folder());
    ck_assert_int_eq(symlink(folder, alias), 0);
    OWNED char *outcome = outcome_at(alias);
    ck_assert_str_eq(outcome, CLEAN);
}

UNIT_TEST(awkward_names_are_refused)
{
    assert_refused(FILES(WORK(""), TEXT("-o.c", "")), "-o.c has a name that starts");
    assert_refused(FILES(WORK(""), TEXT("lib/@x.h", "")), "lib/@x.h has a name that starts");
    assert_refused(FILES(WORK(""), TEXT("x\"y.c", "")), "x\"y.c has a quote");
    assert_refused(FILES(WORK(""), TEXT("x\33\n.c", "")), "x\xEF\xBF\xBD .c has a control");
    assert_refused(FILES(TEXT("pager.h", ""), TEXT("clock.c/x.c", "")), "clock.c/x.c lies in");
}

static void assert_many_refused(size_t count, size_t size, const char *suffix, const char *reason)
{
    OWNED_STRINGS names = {0};
    OWNED struct fixture_file *files = allocate((count + 1) * sizeof *files);
    for (size_t i = 0; i < count; i++) {
        strings_add(&names, "student/%zu%s", i, suffix);
        files[i] = (struct fixture_file){.path = names.items[i], .size = size};
    }
    assert_refused_as(FIXTURE_TAR_GZ, files, reason);
}

UNIT_TEST(too_much_is_refused)
{
    assert_refused(FILES({.path = "clock.c", .size = INTAKE_SOURCE_BYTES_MAX + 1}),
                   "clock.c is larger than the limit");
    assert_refused_as(FIXTURE_ZIP, FILES({.path = "bomb", .size = INTAKE_UNPACKED_BYTES_MAX + 1}),
                      "bomb takes the archive past the limit");
    assert_many_refused(INTAKE_ENTRIES_MAX + 1, 0, "", "limit of 20000 files and folders");
    assert_many_refused(INTAKE_SOURCES_MAX + 1, 0, ".c", "limit of 200 .c and .h files");
    assert_many_refused(INTAKE_ALL_SOURCES_BYTES_MAX / INTAKE_SOURCE_BYTES_MAX + 1,
                        INTAKE_SOURCE_BYTES_MAX, ".c", "add up to more than the limit");
}

UNIT_TEST(an_archive_that_is_cut_short_is_refused)
{
    for (enum fixture_form form = FIXTURE_ZIP; form < FIXTURE_FORMS; form++) {
        OWNED char *path = fixture_write(form, FILES(WORK("student/")));
        ck_assert_int_eq(truncate(path, form == FIXTURE_TAR ? 1100 : 100), 0);
        assert_refused_at(path, "archive");
    }
}

UNIT_TEST(missing_stubs_are_not_the_students_fault)
{
    OWNED char *path = fixture_write(FIXTURE_FOLDER, FILES(WORK("student/")));
    OWNED char *stubs = format_string("%s/missing", unit_folder());
    struct submission submission;
    struct error error = {0};
    ck_assert(!intake_read(path, stubs, &submission, &error));
    ck_assert_int_eq(error.blame, BLAME_HOST);
}
