#include "base/files.h"
#include "course/download/extract.h"
#include "course/summary.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#define CLOCK(folder) TEXT(folder "clock.c", "mine")

static bool read_class(const char *path, struct handins *handins, struct error *error)
{
    OWNED char *stubs = fixture_write(FIXTURE_FOLDER, FILES(TEXT("clock.c", "stub")));
    return handins_read(path, stubs, handins, error);
}

static bool is_in_doubt(const struct student *student)
{
    return student->doubt != NULL || attempt_doubt(student, student_attempt(student)) != NULL;
}

static void describe(const struct handins *handins, const struct student *student,
                     struct buffer *text)
{
    OWNED char *stubs = fixture_write(FIXTURE_FOLDER, FILES(TEXT("clock.c", "stub")));
    struct submission submission;
    struct error error = {0};
    buffer_format(text, "%s(%s%s)%s:", student->key, student->id, student->is_late ? " late" : "",
                  is_in_doubt(student) ? "?" : "");
    if (!extract_submission(handins, student, student_attempt(student), stubs, &submission, &error))
        buffer_add_text(text, error.blame == BLAME_INPUT ? " refused" : " error");
    ARRAY_FOR_EACH (file, &submission.files)
        buffer_format(text, " %s=%s", file->name, buffer_text(&file->text));
    buffer_add_text(text, "; ");
    submission_free(&submission);
}

/* `expected` lists each student's key, id, a ? if in doubt, and files; and then the warnings. */
static void assert_class_as(enum fixture_form form, const struct fixture_file *files,
                            const char *expected)
{
    OWNED char *path = fixture_write(form, files);
    OWNED_HANDINS handins = {0};
    OWNED_BUFFER text = {0};
    struct error error = {0};
    if (!read_class(path, &handins, &error)) {
        ASSERT_CONTAINS(error.message, expected);
        return;
    }
    ARRAY_FOR_EACH (student, &handins.students)
        describe(&handins, student, &text);
    ARRAY_FOR_EACH (warning, &handins.warnings)
        buffer_format(&text, "[%s]", *warning);
    ck_assert_str_eq(buffer_text(&text), expected);
}

static void assert_class(const struct fixture_file *files, const char *expected)
{
    for (enum fixture_form form = 0; form < FIXTURE_FORMS; form++)
        assert_class_as(form, files, expected);
}

UNIT_TEST(a_class_has_a_student_for_each_folder_or_archive)
{
    assert_class(FILES(CLOCK("b/student/"), TEXT("bb/clock.c", "other"), CLOCK("build/"),
                       TEXT("c.rar", ""), TEXT("notes.txt", ""), CLOCK("__MACOSX/b/"),
                       TEXT(".DS_Store", "")),
                 "b(): clock.c=mine; bb(): clock.c=other; build(): clock.c=mine; c(): refused; "
                 "[notes.txt is no student's submission, and is ignored]");
}

UNIT_TEST(a_wrapped_class_is_told_from_a_class_of_one)
{
    assert_class(FILES(CLOCK("all/week 9/a/"), CLOCK("all/week 9/b/")),
                 "a(): clock.c=mine; b(): clock.c=mine; ");
    assert_class(FILES(CLOCK("all/A_7_assignsubmission_file/")), "A_7(7): clock.c=mine; ");
    assert_class(FILES(CLOCK("a/lab/student/"), TEXT("a/lab/tests/sort.c", "")),
                 "a(): clock.c=mine; ");
    assert_class(FILES(CLOCK("a/final/")), "a(): clock.c=mine; ");
    assert_class(FILES(CLOCK("student/")), "is one submission, not a class");
    assert_class(FILES(CLOCK("")), "holds no submission");
}

UNIT_TEST(every_layout_of_moodle_is_read)
{
    assert_class(FILES(CLOCK("Zoë Ö_11_assignsubmission_file/student/"),
                       TEXT("Zoë Ö_11_assignsubmission_onlinetext/onlinetext.html", ""),
                       CLOCK("Zoë Ö_12_assignsubmission_file_/"),
                       CLOCK("Flat_13_assignsubmission_file_"),
                       TEXT("Flat_13_assignsubmission_file_my_list.h", "too"),
                       TEXT("Text_14_assignsubmission_onlinetext_onlinetext.html", ""),
                       CLOCK("Default group_assignsubmission_file/")),
                 "Default group(): clock.c=mine; Flat_13(13): clock.c=mine my_list.h=too; "
                 "Text_14(14): refused; Zoë Ö_11(11): clock.c=mine; Zoë Ö_12(12): clock.c=mine; ");
}

UNIT_TEST(the_name_of_an_upload_cannot_change_whose_it_is)
{
    assert_class(FILES(TEXT("A_B_5_assignsubmission_file_x_7_assignsubmission_file_a.zip", "")),
                 "A_B_5(5): refused; ");
    assert_class(FILES(TEXT("a_5_901_b_7_902_a.zip", "")), "a_5(5)?: refused; ");
    assert_class(FILES(TEXT("a_5_901_b_7_903_a.zip", ""), CLOCK("b_7_902_")),
                 "a_5(5): refused; b_7(7): clock.c=mine; ");
    assert_class(FILES(CLOCK("a/B_7_assignsubmission_file/"), CLOCK("b/")),
                 "a(): clock.c=mine; b(): clock.c=mine; ");
}

UNIT_TEST(every_layout_of_canvas_is_read)
{
    assert_class(FILES(CLOCK("zoë_11_901_"), TEXT("zoë_11_902_1_2_x.h", "too"),
                       CLOCK("last_first_LATE_12_903_"), TEXT("essay_13_text.html", "")),
                 "essay_13(13): refused; last_first_12(12 late): clock.c=mine; "
                 "zoë_11(11): 1_2_x.h=too clock.c=mine; ");
    assert_class(FILES(CLOCK("anon_1Xy7z_901_"), CLOCK("LATE_anon_12345_902_")),
                 "anon_12345( late): clock.c=mine; anon_1Xy7z(): clock.c=mine; ");
}

UNIT_TEST(the_number_that_canvas_adds_to_a_second_upload_is_dropped)
{
    assert_class(FILES(TEXT("a_1_901_clock-12.c", "\"x86-64.h\""), TEXT("a_1_902_x86-64.h", "own")),
                 "a_1(1): clock.c=\"x86-64.h\" x86-64.h=own; ");
}

UNIT_TEST(names_that_only_resemble_those_of_canvas_stay_apart)
{
    assert_class(FILES(TEXT("hw_2_01_a.zip", ""), TEXT("hw_2_01_b.zip", "")),
                 "hw_2_01_a(): refused; hw_2_01_b(): refused; ");
}

/* The same for keys and ids alone. */
static void assert_students(const struct fixture_file *files, const char *expected)
{
    OWNED char *path = fixture_write(FIXTURE_ZIP, files);
    OWNED_HANDINS handins = {0};
    OWNED_BUFFER text = {0};
    struct error error = {0};
    ck_assert_msg(read_class(path, &handins, &error), "%s", error.message);
    ARRAY_FOR_EACH (student, &handins.students)
        buffer_format(&text, "%s%s(%s)%s", text.size > 0 ? " " : "", student->name, student->id,
                      is_in_doubt(student) ? "?" : "");
    ck_assert_str_eq(buffer_text(&text), expected);
}

#define ZIP(name) TEXT(name ".zip", "")

UNIT_TEST(the_class_tells_the_ids_of_canvas_from_other_numbers)
{
    assert_students(FILES(ZIP("team_1_4567_8901_lab"), ZIP("team_2_4568_8902_lab")),
                    "team_1(4567) team_2(4568)");
    assert_students(FILES(ZIP("red_2026_4567_8901_lab"), ZIP("tan_2026_4568_8902_lab")),
                    "red_2026(4567) tan_2026(4568)");
    assert_students(FILES(ZIP("team_101_4567_8901_lab"), ZIP("team_102_4568_8902_lab")),
                    "team_101(4567) team_102(4568)");
    assert_students(FILES(ZIP("os_10_20_red_LATE_4567_88901_lab"), ZIP("ann_4568_88902_2026_11_02"),
                          ZIP("ben_4569_88903_lab"), ZIP("42_4570_88904_lab")),
                    "42(4570) ann(4568) ben(4569) os_10_20_red(4567)");
}

UNIT_TEST(plain_names_with_numbers_are_not_those_of_canvas)
{
    assert_students(FILES(ZIP("lab_3_12345_ann"), ZIP("lab_3_12346_ben")),
                    "lab_3_12345_ann() lab_3_12346_ben()");
    assert_students(FILES(ZIP("lab_3_12345_ann"), ZIP("lab_4_12346_ben")),
                    "lab_3_12345_ann() lab_4_12346_ben()");
    assert_students(FILES(ZIP("ann_2026_11_lab"), ZIP("ben_2026_12_lab")),
                    "ann_2026_11_lab() ben_2026_12_lab()");
}

#define NOON "_attempt_2026-11-02-12-00-00"
#define NIGHT "_attempt_2026-11-02-23-00-00"

UNIT_TEST(blackboard_gives_each_user_the_files_of_the_last_attempt)
{
    assert_class(FILES(TEXT("Lab_3_a_b" NOON "_clock.c", "old"), CLOCK("Lab_3_a_b" NIGHT "_"),
                       TEXT("Lab_3_a_b" NIGHT ".txt", ""), CLOCK("Lab_3_c" NOON "_"),
                       TEXT("Lab_3_c" NOON "_my_list.h", "too")),
                 "a_b(): clock.c=mine; c(): clock.c=mine my_list.h=too; ");
    assert_students(FILES(CLOCK("L_a" NOON "_"), TEXT("L_a" NIGHT "_essay.pdf", "")), "a()?");
}

UNIT_TEST(a_receipt_of_blackboard_says_where_the_user_starts)
{
    assert_students(FILES(CLOCK("L_3_s_a" NOON "_"), CLOCK("L_3_s_b" NOON "_"),
                          TEXT("L_3_s_a" NOON ".txt", "Nom : A (s_a)\r\n")),
                    "s_a() s_b()");
    assert_students(FILES(CLOCK("L_3_s_a" NOON "_"), TEXT("L_3_s_a" NOON ".txt", "Task: L_3\n")),
                    "s_a()");
    assert_students(FILES(CLOCK("L_3_s_a" NOON "_")), "a()?");
}

UNIT_TEST(brightspace_orders_attempts_by_time_and_not_by_name)
{
    assert_class(FILES(TEXT("11-9 - A - B - Nov 2, 2026 1215 AM/clock.c", "old"),
                       TEXT("11-9 - A - B - Nov 2, 2026 905 AM/clock.c", "old"),
                       CLOCK("11-9 - A - B - Nov 2, 2026 105 PM/"),
                       TEXT("12-9 - C - Oct 30, 2026 1159 PM/clock.c", "old"),
                       CLOCK("12-9 - C - Dec 1, 2026 800 AM - "), TEXT("index.html", "")),
                 "A - B_11(11): clock.c=mine; C_12(12): clock.c=mine; "
                 "[index.html is no student's submission, and is ignored]");
    assert_students(
        FILES(CLOCK("1-9 - A - 2 déc. 2026 0900/"), CLOCK("1-9 - A - 3 déc. 2026 0900/")), "A(1)");
    assert_students(FILES(CLOCK("1-9 - A - 2 gru 2026 0900/"), CLOCK("1-9 - A - 3 gru 2026 0900/")),
                    "A(1)?");
    assert_class(FILES(TEXT("1-9 - a_1_A B_Nov 2, 2026 926 AM_clock.c", "old"),
                       CLOCK("1-9 - a_1_A B_Nov 2, 2026 926 PM_")),
                 "A B_1(1): clock.c=mine; ");
}

UNIT_TEST(ilias_gives_each_member_the_work_of_the_team)
{
    assert_class(
        FILES(TEXT("L/L.xlsx", ""), CLOCK("L/Remises/Équipe 4/A_Ann_aa_1/"),
              TEXT("L/Remises/Équipe 4/B_Ben_b_b_2/notes.pdf", ""),
              CLOCK("L/Remises/Équipe 5/G_Gil_gg_3/")),
        "A_Ann_aa_1(1): clock.c=mine; B_Ben_b_b_2(2): clock.c=mine; "
        "G_Gil_gg_3(3): clock.c=mine; [L/L.xlsx is no student's submission, and is ignored]");
    assert_students(FILES(CLOCK("L/Abgaben/A_Ann_aa_1/")), "A_Ann_aa(1)");
}

UNIT_TEST(loose_files_belong_to_the_name_in_front)
{
    assert_class(FILES(CLOCK("ann_"), TEXT("ann_my_list.h", "too"), CLOCK("ann_lee - ")),
                 "ann(): clock.c=mine my_list.h=too; ann_lee(): clock.c=mine; ");
}

UNIT_TEST(sections_are_told_from_the_versions_of_one_student)
{
    assert_students(FILES(CLOCK("x/mon/a/"), CLOCK("x/mon/b/student/"), CLOCK("x/tue/c/")),
                    "a() b() c()");
    assert_students(FILES(CLOCK("a/"), CLOCK("b/"), CLOCK("c/"), CLOCK("late/d/")),
                    "a() b() c() d()");
    assert_students(FILES(CLOCK("mon/A_1_assignsubmission_file/"),
                          CLOCK("tue/B_2_assignsubmission_file/"),
                          CLOCK("tue/C_3_assignsubmission_file/")),
                    "A(1) B(2) C(3)");
    assert_students(FILES(CLOCK("all/student1/"), CLOCK("all/student2/")), "student1() student2()");
    assert_students(FILES(CLOCK("submissions/ann/student/")), "ann()");
    assert_students(FILES(CLOCK("ann/draft/"), CLOCK("ann/ann_final/")), "ann()");
    assert_students(FILES(CLOCK("a/x/"), CLOCK("a/y/"), CLOCK("b/x/"), CLOCK("b/y/")), "a() b()");
    assert_students(FILES(CLOCK("a/x/"), CLOCK("a/y/"), CLOCK("b/")), "a() b()");
}

#define CLOSED(name)                          \
    {                                         \
        .path = "all/" name ".rar", .size = 9 \
    }

UNIT_TEST(a_stray_does_not_make_a_wrapped_class_one_student)
{
    assert_students(FILES(CLOCK("all/"), CLOCK("all/a/"), CLOCK("all/b/")), "a() b()");
    assert_students(FILES(CLOCK("all/student/"), CLOSED("a"), CLOSED("b"), CLOSED("c"), CLOSED("d"),
                          CLOSED("e"), CLOSED("f")),
                    "a() b() c() d() e() f() student()");
}

UNIT_TEST(what_the_layout_leaves_open_is_in_doubt)
{
    assert_students(FILES(CLOCK("a/"), CLOCK("b/"), CLOCK("c/x/"), CLOCK("c/y/"), CLOCK("c/z/")),
                    "a() b() c()?");
    assert_students(FILES(CLOCK("Ann/"), CLOCK("ann (1)/"), CLOCK("b/")), "Ann()? ann (1)()? b()");
    assert_students(FILES(CLOCK("mon/a/"), CLOCK("mon/b/"), CLOCK("tue/a/"), CLOCK("tue/c/")),
                    "a()? a()? b() c()");
}

UNIT_TEST(a_name_with_a_dot_in_front_is_a_student_if_it_holds_work)
{
    assert_students(FILES(CLOCK(".a/student/"), CLOCK("b/"), TEXT(".idea/x.xml", "")), ".a() b()");
}

UNIT_TEST(no_two_students_share_a_key)
{
    assert_class(FILES(CLOCK("a/"), TEXT("a.zip", "")),
                 "a()?: clock.c=mine; a.zip()?: refused; "
                 "[a.zip is a second submission under one name; it gets its own row]");
    OWNED char *path = fixture_write(
        FIXTURE_FOLDER, FILES(CLOCK("a b/"), CLOCK("a\nb/"), CLOCK("a\tb/"), CLOCK("batch.json/")));
    OWNED_HANDINS handins = {0};
    struct error error = {0};
    ck_assert(read_class(path, &handins, &error));
    ck_assert_uint_eq(handins.students.count, 4);
    ck_assert_uint_eq(handins.warnings.count, 0);
    ARRAY_FOR_EACH (student, &handins.students)
        ck_assert(strpbrk(student->key, "\n\t") == NULL && strcmp(student->key, "batch.json") != 0);
}

UNIT_TEST(a_bad_entry_refuses_only_its_sender)
{
    assert_class_as(FIXTURE_ZIP,
                    FILES(CLOCK("a/"), CLOCK("a/../../"), CLOCK("b/"), CLOCK("../"),
                          {.path = "c", .bytes = "b", .kind = FIXTURE_SYMBOLIC_LINK}),
                    "a(): refused; b(): clock.c=mine; c()?: refused; "
                    "[../clock.c leads out of the archive, and is ignored]");
}

UNIT_TEST(a_download_that_vanishes_is_not_the_students_fault)
{
    OWNED char *path = fixture_write(FIXTURE_FOLDER, FILES(CLOCK("a/"), CLOCK("b/")));
    OWNED char *first = format_string("%s/a", path);
    OWNED_HANDINS handins = {0};
    OWNED_BUFFER text = {0};
    struct error error = {0};
    ck_assert(read_class(path, &handins, &error));
    folder_remove(first);
    describe(&handins, &handins.students.items[0], &text);
    folder_remove(path);
    describe(&handins, &handins.students.items[1], &text);
    ck_assert_str_eq(text.data, "a(): error; b(): error; ");
}

UNIT_TEST(names_stay_text_in_a_spreadsheet)
{
    static const char *const cells[][2] = {
        {"plain", "\nplain,"},       {"=1+1", "\n\"'=1+1\","}, {"+1", "\n\"'+1\","},
        {"-1", "\n\"'-1\","},        {"@A1", "\n\"'@A1\","},   {"\t=A1", "\n\"' =A1\","},
        {"a;=A1", "\n\"a;=A1\","},   {"007", "\n\"007\","},    {"a\nb", "\na b,"},
        {"a,\"b", "\n\"a,\"\"b\","},
    };
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        struct row row = {"", (char *)cells[i][0], "", .note = ""};
        OWNED_BUFFER table = {0};
        summary_add_grades(&(struct manifest){.students = {&row, 1, 1}}, &table);
        ASSERT_CONTAINS(table.data, cells[i][1]);
    }
}
