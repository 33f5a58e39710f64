#include "course/marking.h"

#include "base/files.h"
#include "base/record.h"
#include "base/text.h"
#include "course/portion.h"
#include "course/store.h"
#include "report/report.h"
#include "score/points.h"
#include "score/student_view.h"

#include <string.h>

struct row marking_row(const struct student *student)
{
    return (struct row){copy_string(student->key),
                        text_clean(student->name, strlen(student->name)),
                        copy_string(student->id),
                        copy_string(student->platform != NULL ? student->platform->name : ""),
                        student->is_late,
                        .note = copy_string("")};
}

static void add_note(struct row *row, const char *text)
{
    text_set(&row->note, "%s%s%s", row->note, row->note[0] != '\0' && text[0] != '\0' ? "; " : "",
             text);
}

static void add_doubt(struct row *row, const char *doubt)
{
    if (doubt == NULL)
        return;
    row->status = ROW_REVIEW;
    add_note(row, doubt);
}

static void note_attempts(struct row *row, const struct student *student)
{
    char time[32] = "";
    strftime(time, sizeof time, "%F %R", gmtime(&student_attempt(student)->time));
    OWNED char *note =
        format_string("the last of %zu attempts counts, from %s", student->attempts.count, time);
    add_note(row, student->attempts.count > 1 ? note : "");
}

void marking_set_error(struct row *row, const char *message)
{
    row->status = ROW_ERROR;
    text_set(&row->note, "%s", message);
}

static bool save_format(const struct marking *marking, const struct results *results,
                        enum report_format format, const char *folder, struct error *error)
{
    OWNED_BUFFER text = {0};
    struct report_style style = {.home = marking->assignment->workspace.home};
    return report_write(results, format, &style, &text, error) &&
           store_save(folder, report_file_name(format), &text, error);
}

/* This leaves the student's view. The staff's comes first: all else can be made from it. */
static bool save_results(const struct marking *marking, struct results *results,
                         const struct row *row, struct error *error)
{
    OWNED char *staff = store_staff_folder(marking->folder, row->key);
    OWNED char *own = store_student_folder(marking->folder, row->key);
    OWNED_BUFFER text = {0};
    record_free(row_fields, &results->student);
    results->is_of_batch = true;
    results->basis = marking->basis;
    results->student = *row;
    results_write(results, &text);
    results->student = (struct row){0};
    if (!store_save(staff, "results.json", &text, error))
        return false;
    results_for_student(results);
    return row->status == ROW_ERROR || (save_format(marking, results, FORMAT_TEXT, own, error) &&
                                        save_format(marking, results, FORMAT_HTML, own, error));
}

/* An appeal needs what was graded, long after the download is gone. */
static bool save_sources(const struct marking *marking, const char *key,
                         const struct submission *submission, struct error *error)
{
    OWNED char *staff = store_staff_folder(marking->folder, key);
    OWNED char *sources = format_string("%s/student", staff);
    OWNED_SUBMISSION kept = {0};
    struct error ignored;
    if (intake_read(sources, marking->assignment->stub_folder, &kept, &ignored) &&
        kept.warnings.count == 0 &&
        digests_agree(submission_hash(&kept), submission_hash(submission)))
        return true;
    folder_remove(sources);
    return sources_write(submission, staff, "student/", error);
}

/* Earlier verdicts on tests that are not chosen now are kept, so a narrower --only loses none. */
static bool grade_again(const struct marking *marking, const struct submission *submission,
                        struct results *results, struct error *error)
{
    OWNED_RESULTS earlier = TAKE(*results);
    ARRAY_FOR_EACH (test, &earlier.unchosen)
        ARRAY_PUSH(&earlier.tests, TAKE(*test));
    struct run_request request = marking->request;
    request.earlier = &earlier;
    request.boots_nothing = !marking->may_boot;
    if (!run_tests(marking->assignment, submission, &request, results, error))
        return false;
    results->has_unchosen = true;
    ARRAY_FOR_EACH (test, &earlier.tests) {
        const struct suite_entry *entry = suite_find(&marking->assignment->suite, test->name);
        if (entry == NULL || !run_chooses(&request, entry))
            ARRAY_PUSH(&results->unchosen, TAKE(*test));
    }
    return true;
}

static void set_score(struct row *row, enum row_status status, const struct results *results)
{
    row->status = status;
    row->has_score = true;
    row->score = results->score;
    row->max_score = results->max_score;
    row->passed = results_blame(results) == BLAME_NOBODY;
}

static void fill_row(struct row *row, const struct results *results, const struct student *student,
                     const struct submission *submission)
{
    bool builds = false;
    ARRAY_FOR_EACH (test, &results->tests) {
        builds |= test->rule != RULE_BUILD;
        if (test->status == STATUS_ERROR) {
            row->status = ROW_ERROR;
            text_set(&row->note, "%s: %s", test->name, test->message);
            return;
        }
    }
    set_score(row, ROW_GRADED, results);
    add_doubt(row, student->doubt);
    add_doubt(row, submission->doubt);
    note_attempts(row, student);
    add_note(row, builds ? "" : "it does not build");
    ARRAY_FOR_EACH (note, &results->notes) {
        OWNED char *text =
            format_string("%s does not build", note->file[0] != '\0' ? note->file : "it");
        add_note(row, builds && note->kind == NOTE_BUILD ? text : "");
    }
    if (results->warnings.count > 0 && submission->doubt == NULL)
        add_note(row, results->warnings.items[0]);
    if (results->warnings.count > 1 && submission->doubt == NULL)
        text_set(&row->note, "%s (1 of %zu warnings)", row->note, results->warnings.count);
}

static bool mark_submission(const struct marking *marking, const struct student *student,
                            const struct submission *submission, struct row *row,
                            struct error *error)
{
    OWNED_RESULTS results = {0};
    struct error ignored; /* damaged results are made again */
    if (!store_read_results(marking->folder, row->key, &results, &ignored) ||
        !digests_agree(results.hashes.submission, submission_hash(submission)))
        results_free(&results);
    if (!results.has_hashes && !marking->may_boot)
        return true;
    if (digests_agree(results.basis, marking->basis) && results_blame(&results) != BLAME_HOST) {
        strings_free(&results.warnings);
        strings_add_all(&results.warnings, &submission->warnings);
        points_give(&results, &marking->assignment->suite);
    } else if (!grade_again(marking, submission, &results, error)) {
        if (marking->may_boot)
            marking_set_error(row, error->message);
        return true;
    }
    fill_row(row, &results, student, submission);
    return save_results(marking, &results, row, error) &&
           save_sources(marking, row->key, submission, error);
}

/* A 0 is right only if no code was sent. Code that cannot be read may be worth anything. */
static bool mark_refusal(const struct marking *marking, const struct student *student,
                         struct row *row, struct error *error)
{
    if (student->doubt != NULL || student_attempt(student)->work > 0) {
        add_doubt(row, student->doubt);
        add_doubt(row, error->message);
        note_attempts(row, student);
        return true;
    }
    OWNED_RESULTS results = {0};
    OWNED char *reason = format_string("The submission cannot be graded: %s", error->message);
    OWNED char *staff = store_staff_folder(marking->folder, row->key);
    OWNED char *sources = format_string("%s/student", staff);
    run_no_tests(marking->assignment, &marking->request, reason, &results);
    set_score(row, ROW_REFUSED, &results);
    text_set(&row->note, "%s", error->message);
    folder_remove(sources);
    return save_results(marking, &results, row, error);
}

bool marking_mark(const struct marking *marking, const struct student *student, struct row *row,
                  struct error *error)
{
    OWNED_SUBMISSION submission = {0};
    if (portion_read(marking->roster, student, marking->assignment->stub_folder, &submission,
                     error))
        return mark_submission(marking, student, &submission, row, error);
    if (error->blame != BLAME_HOST)
        return mark_refusal(marking, student, row, error);
    marking_set_error(row, error->message);
    return true;
}
