/* The reports, from results that no kernel needs to boot for. The tests run in the checkout. */
#include "unit/unit.h"

#include "base/files.h"
#include "base/json.h"
#include "base/record.h"
#include "explain/causes.h"
#include "explain/frame_table.h"
#include "explain/words.h"
#include "mark/student_view.h"
#include "report/report.h"

#include <string.h>

#define ASSERT_LACKS(text, part) \
    ck_assert_msg(strstr(text, part) == NULL, "\"%s\" is in \"%s\"", part, text)

/* JSON with ' for ", which C strings hold more readably. */
static json_t *parse(const char *text)
{
    OWNED char *copy = copy_string(text);
    for (char *quote = copy; (quote = strchr(quote, '\'')) != NULL;)
        *quote = '"';
    json_t *value = json_loads(copy, 0, NULL);
    ck_assert_msg(value != NULL, "bad JSON: %s", copy);
    return value;
}

static json_t *no_tests(void)
{
    return parse(
        "{'schema': 1, 'title': 'T', 'audience': 'staff', 'seed': 1, 'score': 0, 'max_score': 0,"
        " 'hidden_points': 0, 'warnings': [], 'tests': [],"
        " 'parts': [{'name': 'p', 'title': 'Part', 'score': 0, 'max_score': 0}]}");
}

/* A public test of one point, unless `fields` says otherwise. */
static json_t *add(json_t *results, const char *name, const char *status, const char *fields)
{
    json_t *test = parse(fields);
    OWNED_JSON rest = json_pack("{ss ss ss ss ss si si ss ss}", "name", name, "status", status,
                                "part", "p", "suite", "public", "rule", "progress", "max_score", 1,
                                "score", strcmp(status, "pass") == 0, "about", "", "message", "");
    json_object_update_missing(test, rest);
    json_array_append_new(json_object_get(results, "tests"), test);
    json_t *sums[] = {results, json_array_get(json_object_get(results, "parts"), 0)};
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        json_object_set_new(sums[i], "score",
                            json_real(json_number_value(json_object_get(sums[i], "score")) +
                                      json_number_value(json_object_get(test, "score"))));
    return test;
}

static bool try_reading(const json_t *document, struct results *results, struct error *error)
{
    OWNED_BUFFER text = {0};
    json_write(document, false, &text);
    return record_parse(results_fields, &text, "r.json", results, error);
}

static struct results read_results(const json_t *document)
{
    struct results results = {0};
    struct error error = {0};
    ck_assert_msg(try_reading(document, &results, &error), "%s", error.message);
    return results;
}

static char *styled(const json_t *document, enum report_format format, struct report_style style)
{
    OWNED_RESULTS results = read_results(document);
    struct buffer text = {0};
    struct error error = {0};
    style.home = ".";
    ck_assert_msg(report_write(&results, format, &style, &text, &error), "%s", error.message);
    return buffer_take(&text);
}

static char *written(const json_t *results, enum report_format format)
{
    return styled(results, format, (struct report_style){0});
}

static const char *json_text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

UNIT_TEST(failures_fold_under_the_cause_that_costs_most)
{
    OWNED_JSON results = no_tests();
    add(results, "early-skip", "skip", "{'cause': 'twin'}");
    add(results, "small", "fail", "{'location': 'student/a.c:1', 'max_score': 2}");
    add(results, "twin", "fail", "{'location': 'student/b.c:2', 'suite': 'hidden'}");
    add(results, "big", "fail", "{'location': 'student/b.c:2'}");
    add(results, "stub", "fail", "{'unwritten': 'vm_pin', 'max_score': 9}");
    add(results, "orphan", "skip", "{'cause': 'absent', 'message': 'Not run.'}");
    add(results, "fine", "pass", "{}");
    OWNED_RESULTS typed = read_results(results);
    OWNED_CAUSES causes = causes_find(&typed);
    const char *const order[] = {"stub", "big", "small", "orphan"};
    ck_assert_uint_eq(causes.count, COUNT_OF(order));
    for (size_t i = 0; i < causes.count; i++)
        ck_assert_str_eq(causes.items[i].test->name, order[i]);
    ck_assert_int_eq(causes.items[1].points, 300);
    OWNED char *text = written(results, FORMAT_TEXT);
    ASSERT_CONTAINS(text, "  Likewise  twin\n  Not run   early-skip\n");
}

UNIT_TEST(long_lists_of_names_are_cut)
{
    static const struct test_verdict all[] = {
        {.name = "a"}, {.name = "b"}, {.name = "c"}, {.name = "d"}};
    test_pointers tests = {(const struct test_verdict *[]){all, all + 1, all + 2, all + 3},
                           .count = 4};
    OWNED char *cut = words_names(&tests, 2);
    OWNED char *whole = words_names(&tests, 3);
    ck_assert_str_eq(cut, "a, b and 2 more");
    ck_assert_str_eq(whole, "a, b, c and d");
}

UNIT_TEST(a_grader_error_never_reads_as_lost_points)
{
    OWNED_JSON results = no_tests();
    add(results, "fine", "pass", "{}");
    add(results, "unlucky", "error", "{'message': 'Bochs died.', 'max_score': 2.5, 'rule': ''}");
    OWNED char *text = written(results, FORMAT_TEXT);
    OWNED char *page = written(results, FORMAT_HTML);
    OWNED char *junit = written(results, FORMAT_JUNIT);
    OWNED char *gradescope = written(results, FORMAT_GRADESCOPE);
    OWNED_JSON document = json_loads(gradescope, 0, NULL);
    const json_t *entry = json_array_get(json_object_get(document, "tests"), 1);
    ASSERT_CONTAINS(text, "GRADER ERROR unlucky (2.5 points not judged)\n  Bochs died.");
    ASSERT_CONTAINS(text, "Score: 1 of 1 judged\n");
    ASSERT_LACKS(text, "FAIL");
    ASSERT_CONTAINS(page, "<strong>1</strong> of 1 judged");
    ASSERT_CONTAINS(page, "those points are not lost");
    ASSERT_CONTAINS(junit, "failures=\"0\" errors=\"1\"");
    ASSERT_LACKS(junit, "<failure");
    ASSERT_CONTAINS(json_text_at(document, "output"), "those points are not lost");
    ck_assert_ptr_null(json_object_get(entry, "status"));
    ck_assert_ptr_null(json_object_get(entry, "score"));
}

UNIT_TEST(a_build_error_shows_once_in_every_format)
{
    OWNED_JSON results = no_tests();
    add(results, "one", "fail", "{'rule': 'build', 'message': 'gcc failed:\\nOOPS'}");
    add(results, "two", "fail",
        "{'rule': 'build', 'message': 'gcc failed:\\nOOPS', 'cause': 'one'}");
    const enum report_format formats[] = {FORMAT_TEXT, FORMAT_JUNIT, FORMAT_HTML};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        OWNED char *text = written(results, formats[i]);
        ck_assert_uint_eq(occurrences(text, "OOPS"), 1);
    }
}

static char *gradescope_summary(const json_t *results, uint32_t reveal)
{
    OWNED char *text = styled(results, FORMAT_GRADESCOPE, (struct report_style){.reveal = reveal});
    OWNED_JSON document = json_loads(text, 0, NULL);
    return copy_string(json_text_at(document, "output"));
}

UNIT_TEST(gradescopes_summary_is_the_same_whatever_the_hidden_tests_gave)
{
    OWNED_JSON good = no_tests();
    OWNED_JSON bad = no_tests();
    add(good, "open", "fail", "{}");
    add(bad, "open", "fail", "{}");
    add(good, "secret", "pass", "{'suite': 'hidden'}");
    add(bad, "secret", "fail", "{'suite': 'hidden'}");
    json_object_set_new(
        good, "ranking",
        parse("{'percent': 40, 'faults': 1, 'baseline_faults': 2, 'opt_faults': 0}"));
    for (uint32_t reveal = 0; report_reveal_names[reveal] != NULL; reveal++) {
        OWNED char *one = gradescope_summary(good, reveal);
        OWNED char *other = gradescope_summary(bad, reveal);
        bool shows_at_once = strcmp(report_reveal_names[reveal], "visible") == 0;
        ck_assert_int_eq(strcmp(one, other) != 0, shows_at_once);
        ck_assert_int_eq(strstr(one, "worth another 1 point.") == NULL, shows_at_once);
    }
}

UNIT_TEST(a_terminal_gets_colour_and_lines_that_fit)
{
    OWNED_JSON results = no_tests();
    add(results, "t", "fail", "{'message': 'aaaa b\\u00e4\\u00e4b cccc dddd eeee ffff gggg'}");
    OWNED char *narrow = styled(results, FORMAT_TEXT, (struct report_style){.width = 21});
    OWNED char *coloured = styled(results, FORMAT_TEXT, (struct report_style){.colour = true});
    ASSERT_CONTAINS(narrow, "\n  aaaa b\u00e4\u00e4b cccc dddd\n  eeee ffff gggg\n");
    ASSERT_LACKS(narrow, "\033");
    ASSERT_CONTAINS(coloured, "\033[1;31mFAIL\033[0m");
}

/* Results can come from a file, so no format relies on the grader having cleaned them. */
UNIT_TEST(no_field_can_steer_a_terminal_forge_a_line_or_open_a_tag)
{
    static const char *const keys[] = {"name",    "about",  "message",  "location",
                                       "console", "replay", "schedule", "unwritten"};
    const char *hostile = "\033[2J\a\xc2\x9b<i x=\"'>&]]>{{title}}%n\nScore: 9 of 9\n";
    for (size_t count = COUNT_OF(keys) - 1; count <= COUNT_OF(keys); count++) {
        OWNED_JSON results = no_tests();
        json_t *test = add(results, "t", "fail", "{}");
        for (size_t i = 0; i < count; i++)
            json_object_set_new(test, keys[i], json_string(hostile));
        json_object_set_new(test, "backtrace", json_pack("[s+]", "student/", hostile));
        json_object_set_new(
            test, "timeline",
            json_pack("[{ss si si sb}]", "text", hostile, "tick", 1, "cpu", 0, "culprit", 0));
        json_object_set_new(results, "warnings", json_pack("[s]", hostile));
        OWNED char *text = written(results, FORMAT_TEXT);
        OWNED char *page = written(results, FORMAT_HTML);
        OWNED char *junit = written(results, FORMAT_JUNIT);
        ck_assert_uint_eq(occurrences(text, "\nScore:"), 1);
        const char *const outputs[] = {text, page, junit};
        for (size_t i = 0; i < COUNT_OF(outputs); i++) {
            ck_assert_ptr_null(strpbrk(outputs[i], "\033\a\x9b"));
            ck_assert_ptr_nonnull(strstr(outputs[i], "{{title}}%n"));
            ck_assert(outputs[i] == text || strstr(outputs[i], "<i x") == NULL);
        }
    }
}

UNIT_TEST(a_wide_frame_table_keeps_the_frames_that_differ)
{
    OWNED_JSON difference =
        parse("{'frames': 40, 'index': 2, 'reference': 3, 'references': ['A0', 'A1', 'A2 w'],"
              " 'faults': [{'reference': 1, 'page': 'A0', 'frame': 30, 'victim': ''},"
              "  {'reference': 2, 'page': 'A1 of process 2', 'frame': 39, 'victim': ''},"
              "  {'reference': 3, 'page': 'A2', 'frame': 39, 'victim': 'A1 of process 2'}],"
              " 'expected_faults': [{'reference': 1, 'page': 'A0', 'frame': 30, 'victim': ''},"
              "  {'reference': 2, 'page': 'A1 of process 2', 'frame': 39, 'victim': ''},"
              "  {'reference': 3, 'page': 'A2', 'frame': 30, 'victim': 'A0'}]}");
    OWNED_JSON results = no_tests();
    json_object_set(add(results, "t", "fail", "{}"), "difference", difference);
    OWNED_RESULTS typed = read_results(results);
    struct frame_table table =
        frame_table(&typed.tests.items->difference, (struct frame_window){1, 3, 2});
    ck_assert(table.column_count == 2 && table.columns[0] == 30 && table.columns[1] == 39);
    ck_assert_uint_eq(table.row_count, 2);
    ck_assert_str_eq(table.rows[0].sides[0].cells[0].page, "A0");
    ck_assert_str_eq(table.rows[1].sides[0].cells[1].page, "A2");
    ck_assert_str_eq(table.rows[1].sides[0].victim, "A1@2");
    ck_assert_str_eq(table.rows[1].sides[1].cells[0].page, "A2");
    ck_assert_str_eq(table.rows[1].sides[1].cells[1].page, "A1@2");

    OWNED char *narrow = styled(results, FORMAT_TEXT, (struct report_style){.width = 80});
    ASSERT_CONTAINS(narrow, "reference     30    39              30    39\n");
    ASSERT_CONTAINS(narrow, ">    3 A2 w     A0    A2    A1@2 out  A2    A1@2  A0 out\n");

    typed.tests.items->difference.reference = 0; /* as in a test that is a C program */
    ck_assert_uint_eq(
        frame_table(&typed.tests.items->difference, (struct frame_window){1, 3, 2}).row_count, 0);
}

UNIT_TEST(a_student_sees_no_field_of_a_hidden_test_that_a_kernel_or_a_seed_decides)
{
    static const char *const statuses[] = {"pass", "fail", "skip", "error"};
    OWNED_JSON results = no_tests();
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        add(results, "t", statuses[i],
            "{'suite': 'hidden', 'message': 'SECRET', 'unwritten': 'SECRET', 'hash': 'SECRET',"
            " 'a-later-field': 'SECRET'}");
    add(results, "ran", "fail", "{'suite': 'hidden', 'rule': 'build', 'message': 'SECRET'}");
    json_set_text(results, "a-later-field", "SECRET");
    json_object_set_new(
        results, "ranking",
        parse("{'percent': 1, 'faults': 4711, 'baseline_faults': 4711, 'opt_faults': 4711}"));
    json_set_count(results, "seed", 4711);
    OWNED_RESULTS shown = read_results(results);
    OWNED_BUFFER text = {0};
    shown.tests.items[4].was_run = true;
    results_for_student(&shown);
    results_write(&shown, &text);
    ASSERT_LACKS(text.data, "SECRET");
    ASSERT_LACKS(text.data, "4711");
    ck_assert_uint_eq(shown.tests.count, 5);
}

UNIT_TEST(a_missing_or_ill_typed_field_is_named)
{
    static const char *const cases[][2] = {
        {"{'score': '1'}", "r.json is damaged: tests[1].score must be a number"},
        {"{'rule': 'vague'}", "tests[1].rule must be one of its known names"},
        {"{'message': 1}", "tests[1].message must be a string"},
        {"{'line': -1}", "tests[1].line must be a whole number"},
        {"{'line': 4294967296}", "tests[1].line must be a whole number"},
        {"{'backtrace': {}}", "tests[1].backtrace must be a list"},
        {"{'backtrace': ['a', null]}", "tests[1].backtrace[1] must be a string"},
        {"{'facts': {'references': 1}}", "tests[1].facts.faults is missing"},
        {"{'timeline': [{'tick': 1, 'cpu': 0, 'text': '', 'culprit': 1}]}",
         "timeline[0].culprit must be true or false"},
        {"{'ranking': 3}", "tests[1].ranking must be an object"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        OWNED_JSON document = no_tests();
        OWNED_RESULTS results = {0};
        struct error error = {0};
        add(document, "sound", "pass", "{}");
        add(document, "odd", "fail", cases[i][0]);
        ck_assert(!try_reading(document, &results, &error) && error.blame == BLAME_INPUT);
        ASSERT_CONTAINS(error.message, cases[i][1]);
    }
}

UNIT_TEST(stored_results_are_written_again_as_they_were_read)
{
    static const char *const paths[] = {
        "selftest/fixtures/release-1/results.json",
        "selftest/fixtures/release-1/batch/whole/staff/ben/results.json"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        OWNED_RESULTS results = {0};
        OWNED_BUFFER stored = {0};
        OWNED_BUFFER again = {0};
        struct error error = {0};
        ck_assert_msg(file_read(paths[i], SIZE_MAX, &stored, &error) &&
                          record_load(results_fields, paths[i], &results, &error),
                      "%s", error.message);
        results_write(&results, &again);
        OWNED_JSON before = json_loads(buffer_text(&stored), 0, NULL);
        OWNED_JSON after = json_loads(buffer_text(&again), 0, NULL);
        ck_assert(json_equal(before, after));
    }
}

UNIT_TEST(an_error_for_a_student_keeps_its_place_and_loses_its_quotation)
{
    struct error error;
    fail(&error, BLAME_HOST, "gcc failed:\nSECRET");
    fail_within(&error, "cannot build the reference");
    fail_secretly(&error);
    fail_within(&error, "stopped");
    error_for_student(&error);
    ASSERT_LACKS(error.message, "SECRET");
    ASSERT_CONTAINS(error.message, "cannot build the reference (");
    fail(&error, BLAME_HOST, "cannot keep it from reading /t/hidden/a.test: close its folder");
    error_for_student(&error);
    ASSERT_CONTAINS(error.message, "close its folder");
}
