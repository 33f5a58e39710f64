#include "batch/marking.h"

#include "base/files.h"
#include "batch/portion.h"
#include "batch/store.h"
#include "build/tools.h"
#include "report/report.h"
#include "score/results.h"
#include "score/verdict.h"

#include <string.h>

json_t *marking_row(const struct student *student)
{
    return json_pack("{ss so ss ss sb}", "key", student->key, "name",
                     json_clean_string(student->name, strlen(student->name)), "id", student->id,
                     "platform", student->platform != NULL ? student->platform->name : "", "late",
                     student->is_late);
}

static void add_note(json_t *row, const char *text)
{
    const char *note = json_text_at(row, "note");
    json_set_text(row, "note", "%s%s%s", note, note[0] != '\0' && text[0] != '\0' ? "; " : "",
                  text);
}

static void add_doubt(json_t *row, const char *doubt)
{
    if (doubt == NULL)
        return;
    json_set_text(row, "status", "review");
    add_note(row, doubt);
}

static void note_attempts(json_t *row, const struct student *student)
{
    char time[32] = "";
    struct tm parts;
    strftime(time, sizeof time, "%F %R", gmtime_r(&student_attempt(student)->time, &parts));
    OWNED char *note =
        format_string("the last of %zu attempts counts, from %s", student->attempts.count, time);
    add_note(row, student->attempts.count > 1 ? note : "");
}

void marking_set_error(json_t *row, const char *message)
{
    json_set_text(row, "status", "error");
    json_set_text(row, "note", "%s", message);
}

static bool save_format(const struct marking *marking, const json_t *results,
                        enum report_format format, const char *folder, struct error *error)
{
    OWNED_BUFFER text = {0};
    struct report_style style = {.home = marking->grader->workspace.home};
    return report_write(results, format, &style, &text, error) &&
           store_save(folder, report_file_name(format), &text, error);
}

/* The staff results come first: the rest can be made from them again with no boot. */
static bool save_results(const struct marking *marking, json_t *results, const json_t *row,
                         struct error *error)
{
    OWNED char *staff = store_staff_folder(marking->folder, json_text_at(row, "key"));
    OWNED char *own = store_student_folder(marking->folder, json_text_at(row, "key"));
    OWNED_BUFFER text = {0};
    json_object_set_new(results, "student", json_deep_copy(row));
    json_set_text(results, "basis", "%s", marking->basis);
    json_write(results, true, &text);
    if (!store_save(staff, "results.json", &text, error))
        return false;
    if (json_text_is(row, "status", "error"))
        return true;
    OWNED_JSON shown = results_for_student(results);
    return save_format(marking, shown, FORMAT_TEXT, own, error) &&
           save_format(marking, shown, FORMAT_HTML, own, error);
}

static bool has_sources(const struct submission *submission, const char *folder,
                        const char *stub_folder)
{
    struct submission kept;
    struct error ignored;
    bool is_same = intake_read(folder, stub_folder, &kept, &ignored) && kept.warnings.count == 0 &&
                   strcmp(submission_hash(&kept).hex, submission_hash(submission).hex) == 0;
    submission_free(&kept);
    return is_same;
}

/* An appeal needs what was graded, long after the download is gone. */
static bool save_sources(const struct marking *marking, const char *key,
                         const struct submission *submission, struct error *error)
{
    OWNED char *staff = store_staff_folder(marking->folder, key);
    OWNED char *sources = format_string("%s/student", staff);
    if (has_sources(submission, sources, marking->grader->stub_folder))
        return true;
    folder_remove(sources);
    return sources_write(submission, staff, "student/", error);
}

/* Every test fails, as after a failed build, so that the report gives the reason once. */
static json_t *results_of_refusal(const struct marking *marking, const char *reason)
{
    json_t *results = results_create(marking->request.seed, &(struct strings){0});
    json_t *tests = json_object_get(results, "tests");
    OWNED char *message = format_string("The submission cannot be graded: %s", reason);
    ARRAY_FOR_EACH (entry, &marking->grader->suite.entries) {
        const struct test *test = &entry->test;
        if (!grade_chooses(&marking->request, entry))
            continue;
        json_t *result = json_pack("{ss ss ss ss}", "name", test->name, "part", test->part, "suite",
                                   test->is_hidden ? "hidden" : "public", "about", test->about);
        verdict_set(result, "fail", rule_names[RULE_BUILD], message);
        if (json_array_size(tests) > 0)
            json_set_text(result, "cause", "%s", json_text_at(json_array_get(tests, 0), "name"));
        json_array_append_new(tests, result);
    }
    results_score(results, &marking->grader->suite);
    return results;
}

static const json_t *find_test(const json_t *results, const char *key, const char *value)
{
    size_t index;
    json_t *test;
    json_array_foreach (json_object_get(results, "tests"), index, test)
        if (json_text_is(test, key, value))
            return test;
    return NULL;
}

/* Earlier verdicts on tests that are not chosen now are kept, so a narrower --only loses none. */
static json_t *grade_again(const struct marking *marking, const struct submission *submission,
                           json_t *earlier, struct error *error)
{
    json_t *verdicts = json_object_get(earlier, "tests");
    json_array_extend(verdicts, json_object_get(earlier, "unchosen"));
    struct grade_request request = marking->request;
    request.earlier = earlier;
    request.boots_nothing = !marking->may_boot;
    json_t *results = grade_submission(marking->grader, submission, &request, error);
    if (results == NULL)
        return NULL;
    json_t *unchosen = json_array();
    size_t index;
    json_t *test;
    json_array_foreach (verdicts, index, test)
        if (find_test(results, "name", json_text_at(test, "name")) == NULL)
            json_array_append(unchosen, test);
    json_object_set_new(results, "unchosen", unchosen);
    return results;
}

static json_t *rescore(const struct marking *marking, const struct submission *submission,
                       json_t *earlier)
{
    OWNED_JSON blank = results_create(marking->request.seed, &submission->warnings);
    json_object_set(earlier, "warnings", json_object_get(blank, "warnings"));
    results_score(earlier, &marking->grader->suite);
    return json_incref(earlier);
}

/* NULL unless they are results of this very submission. */
static json_t *read_earlier(const struct marking *marking, const char *key,
                            const struct submission *submission)
{
    struct error ignored;
    OWNED_JSON earlier = store_read_results(marking->folder, key, &ignored);
    bool fits = json_text_is(json_object_get(earlier, "hashes"), "submission",
                             submission_hash(submission).hex);
    return fits ? json_incref(earlier) : NULL;
}

static void set_score(json_t *row, const char *status, const json_t *results)
{
    json_set_text(row, "status", "%s", status);
    json_object_set(row, "score", json_object_get(results, "score"));
    json_object_set(row, "max_score", json_object_get(results, "max_score"));
    json_object_set_new(row, "passed", json_boolean(results_blame(results) == BLAME_NOBODY));
}

static void fill_row(json_t *row, const json_t *results, const struct student *student,
                     const struct submission *submission)
{
    const json_t *undecided = find_test(results, "status", "error");
    if (undecided != NULL) {
        OWNED char *message = format_string("%s: %s", json_text_at(undecided, "name"),
                                            json_text_at(undecided, "message"));
        marking_set_error(row, message);
        return;
    }
    set_score(row, "graded", results);
    add_doubt(row, student->doubt);
    add_doubt(row, submission->doubt);
    note_attempts(row, student);
    if (find_test(results, "rule", rule_names[RULE_BUILD]) != NULL)
        add_note(row, "it does not build");
    const json_t *warnings = json_object_get(results, "warnings");
    if (json_array_size(warnings) == 0 || submission->doubt != NULL)
        return;
    OWNED char *count = format_string(" (1 of %zu warnings)", json_array_size(warnings));
    OWNED char *first = format_string("%s%s", json_string_value(json_array_get(warnings, 0)),
                                      json_array_size(warnings) > 1 ? count : "");
    add_note(row, first);
}

static bool mark_submission(const struct marking *marking, const struct student *student,
                            const struct submission *submission, json_t *row, struct error *error)
{
    const char *key = json_text_at(row, "key");
    OWNED_JSON earlier = read_earlier(marking, key, submission);
    bool is_current =
        json_text_is(earlier, "basis", marking->basis) && results_blame(earlier) != BLAME_HOST;
    if (earlier == NULL && !marking->may_boot)
        return true;
    OWNED_JSON results = is_current ? rescore(marking, submission, earlier)
                                    : grade_again(marking, submission, earlier, error);
    if (results == NULL) {
        if (marking->may_boot)
            marking_set_error(row, error->message);
        return true;
    }
    fill_row(row, results, student, submission);
    return save_results(marking, results, row, error) &&
           save_sources(marking, key, submission, error);
}

/* A 0 is right only if no code was sent. Code that cannot be read may be worth anything. */
static bool mark_refusal(const struct marking *marking, const struct student *student, json_t *row,
                         struct error *error)
{
    if (student->doubt != NULL || student_attempt(student)->work > 0) {
        add_doubt(row, student->doubt);
        add_doubt(row, error->message);
        note_attempts(row, student);
        return true;
    }
    OWNED_JSON results = results_of_refusal(marking, error->message);
    OWNED char *staff = store_staff_folder(marking->folder, json_text_at(row, "key"));
    OWNED char *sources = format_string("%s/student", staff);
    set_score(row, "refused", results);
    json_set_text(row, "note", "%s", error->message);
    folder_remove(sources);
    return save_results(marking, results, row, error);
}

bool marking_mark(const struct marking *marking, const struct student *student, json_t *row,
                  struct error *error)
{
    struct submission submission;
    if (portion_read(marking->roster, student, marking->grader->stub_folder, &submission, error)) {
        bool ok = mark_submission(marking, student, &submission, row, error);
        submission_free(&submission);
        return ok;
    }
    if (error->blame != BLAME_HOST)
        return mark_refusal(marking, student, row, error);
    marking_set_error(row, error->message);
    return true;
}
