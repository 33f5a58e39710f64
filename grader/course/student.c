#include "course/student.h"

#include "base/record.h"
#include "base/text.h"
#include "course/copies.h"
#include "course/download/extract.h"
#include "course/git/rivals.h"
#include "course/store/changes.h"
#include "course/store/graded_sources.h"
#include "course/store/store.h"
#include "mark/student_view.h"
#include "report/report.h"

#include <string.h>

enum { RIVALS_MAX = 8 }; /* each may cost a whole grade */

static char *copy_if_any(const char *text)
{
    return or_empty(text)[0] != '\0' ? text_clean(text, strlen(text)) : NULL;
}

struct row student_row(const struct student *student)
{
    const struct member *member = student->member;
    char *const *ids = student->ids.of;
    struct row row = {copy_string(student->key),
                      text_clean(student->name, strlen(student->name)),
                      copy_string(student->id),
                      copy_string(student->platform != NULL ? student->platform->name : ""),
                      .late = student->is_late,
                      .is_enrolled = member != NULL,
                      .note = copy_string(""),
                      .reason = copy_if_any(member != NULL ? member->cells[COLUMN_REASON] : NULL),
                      .team = copy_if_any(student->team),
                      .has_ids = true};
    ids_add_all(&row.ids, &student->ids);
    if (member != NULL) {
        row.login = copy_if_any(ids_either(&student->ids, ID_LOGIN, ID_GIT));
        row.system_id =
            copy_if_any(student->platform != NULL ? ids[student->platform->id_kind] : "");
    }
    return row;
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

static void note_attempts(const struct class_grading *class, const struct student *student,
                          const struct candidates *candidates, const struct candidate *chosen,
                          struct row *row)
{
    const struct terms *terms = class->terms;
    const char *which = terms->takes_best       ? "best"
                        : candidates->later > 0 ? "last in time"
                                                : "last";
    OWNED char *note = format_string("the %s of %zu %s counts, from %s", which, candidates->total,
                                     chosen->commit != NULL ? "commits" : "attempts",
                                     instant_show(chosen->time).text);
    add_note(row, candidates->total > 1 ? note : "");
    row->commit = copy_if_any(chosen->commit);
    row->submitted = copy_if_any(instant_show(chosen->time).text);
    row->is_untimed = chosen->time == 0 && terms_due(terms, student->member) != 0;
    add_note(row, row->is_untimed ? "no time is known, so no lateness is charged" : "");
    add_note(row, terms_cut_off(terms, student->member, chosen->time) ? "it came after the cut-off"
                                                                      : "");
}

void row_set_error(struct row *row, const char *message)
{
    row->status = ROW_ERROR;
    text_set(&row->note, "%s", message);
}

static bool save_format(const struct class_grading *class, const struct results *results,
                        enum report_format format, const char *folder, struct error *error)
{
    OWNED_BUFFER text = {0};
    struct report_style style = {.home = class->assignment->workspace.home};
    return report_write(results, format, &style, &text, error) &&
           store_save(folder, report_file_name(format), &text, error);
}

/* This leaves the student's view. The staff's comes first: all else can be made from it. */
static bool save_results(const struct class_grading *class, struct results *results,
                         const struct row *row, struct error *error)
{
    OWNED char *staff = store_staff_folder(class->folder, row->key);
    OWNED char *own = store_student_folder(class->folder, row->key);
    OWNED_BUFFER text = {0};
    record_free(row_fields, &results->student);
    results->is_of_batch = true;
    results->basis = class->manifest->basis;
    results->student = *row;
    results_write(results, &text);
    bool is_kept = changes_keep(class->folder, class->manifest, results, error);
    results->student = (struct row){0};
    if (!is_kept || !store_save(staff, "results.json", &text, error))
        return false;
    results_for_student(results);
    return row->status == ROW_ERROR || (save_format(class, results, FORMAT_TEXT, own, error) &&
                                        save_format(class, results, FORMAT_HTML, own, error));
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

/* What went wrong on the host is an error, which the next run may mend. All else is a doubt. */
static void add_failure(struct row *row, const struct error *error)
{
    OWNED char *message = text_clean(error->message, strlen(error->message));
    if (error->blame == BLAME_HOST) {
        row_set_error(row, message);
        row->has_score = false;
    } else if (row->status != ROW_ERROR) {
        add_doubt(row, message);
    }
}

/* For an attempt in which no work was found. */
static void doubt_branches(const struct class_grading *class, const struct candidates *candidates,
                           const struct candidate *chosen, struct row *row)
{
    const struct assignment *assignment = class->assignment;
    OWNED_REPOSITORY own = {0};
    struct error error;
    if (chosen->attempt->repository == NULL)
        return;
    if ((chosen->commit == NULL &&
         !repository_open(&assignment->workspace, class->handins, chosen->attempt, &own, &error)) ||
        !rivals_check_no_work(chosen->commit != NULL ? &candidates->repository : &own,
                              assignment->stub_folder, &assignment->provided.stubs, &error))
        add_failure(row, &error);
}

/* A rule on time must not turn work that is there into a 0 unseen. */
static void doubt_choice(const struct class_grading *class, const struct student *student,
                         const struct candidates *candidates, const struct trial *trial,
                         struct row *row)
{
    const struct candidate *chosen = trial->candidate;
    OWNED_SUBMISSION folder = {0};
    OWNED_SUBMISSION head = {0};
    const char *stubs = class->assignment->stub_folder;
    struct error ignored;
    if (!class->terms->takes_best)
        add_doubt(row, attempt_doubt(student, chosen->attempt));
    if (row->code.hex[0] == '\0' && candidates->later > 0)
        add_doubt(row, "only the stubs came in time, and more came later");
    add_doubt(row, candidates->repository.doubt);
    if (trial->submission.may_lack_files && row->score < row->max_score)
        add_doubt(row, "the clone is partial, and lacks files that may hold work");
    if (candidates->is_dated_by_git && candidates->repository.copy.is_shallow &&
        terms_periods(class->terms, student->member, chosen->time) > 0)
        add_doubt(row, "the clone is shallow, and may lack a commit that was in time");
    if (chosen->commit == NULL ||
        !extract_submission(class->handins, student, chosen->attempt, stubs, &folder, &ignored) ||
        !repository_read(&candidates->repository, candidates->repository.commits.items->hash.hex,
                         stubs, &head, &ignored) ||
        digests_agree(submission_hash(&folder), submission_hash(&head)))
        return;
    add_note(row, "changes that are not committed do not count");
    row->status = row->score == 0 ? ROW_REVIEW : row->status;
}

static bool mark_graded(const struct class_grading *class, const struct student *student,
                        const struct candidates *candidates, struct trial *trial,
                        const struct error *doubt, struct row *row, struct error *error)
{
    row->code = copies_hash(&trial->submission, &class->assignment->provided.stubs);
    fill_row(row, &trial->results, student, &trial->submission);
    if (row->status != ROW_ERROR) {
        doubt_choice(class, student, candidates, trial, row);
        if (row->code.hex[0] == '\0')
            doubt_branches(class, candidates, trial->candidate, row);
        if (doubt->blame != BLAME_NOBODY)
            add_failure(row, doubt);
        note_attempts(class, student, candidates, trial->candidate, row);
    }
    terms_settle(class->terms, student->member, trial->candidate->time, row,
                 &trial->results.remarks);
    return graded_sources_retire(class->folder, row->key, &trial->submission, error) &&
           save_results(class, &trial->results, row, error) &&
           graded_sources_save(class->folder, row->key, &trial->submission, error);
}

static bool mark_without_code(const struct class_grading *class, const struct student *student,
                              enum row_status status, const char *cause, struct row *row,
                              struct error *error)
{
    OWNED_RESULTS results = {0};
    OWNED char *reason = format_string("The submission cannot be graded: %s", cause);
    grading_refuse(class->assignment, &class->request, reason, &results);
    set_score(row, status, &results);
    text_set(&row->note, "%s", cause);
    terms_settle(class->terms, student->member, 0, row, &results.remarks);
    return graded_sources_retire(class->folder, row->key, NULL, error) &&
           save_results(class, &results, row, error);
}

static bool may_hold_work(const struct trial *refused)
{
    const struct attempt *attempt = refused->candidate->attempt;
    return refused->candidate->commit != NULL ? refused->error.blame != BLAME_SUBMISSION
                                              : attempt->work > 0 || attempt->repository != NULL;
}

/* A 0 is right only if no code was sent. Code that cannot be read may be worth anything. */
static bool mark_refusal(const struct class_grading *class, const struct student *student,
                         const struct candidates *candidates, const struct trial *trial,
                         struct row *row, struct error *error)
{
    const char *doubt = attempt_doubt(student, trial->candidate->attempt);
    if (student->doubt == NULL && doubt == NULL && !may_hold_work(trial) &&
        candidates->later == 0 && trial->candidate->attempt->repository == NULL)
        return mark_without_code(class, student, ROW_REFUSED, trial->error.message, row, error);
    add_doubt(row, student->doubt);
    add_doubt(row, doubt);
    add_doubt(row, trial->error.message);
    doubt_branches(class, candidates, trial->candidate, row);
    note_attempts(class, student, candidates, trial->candidate, row);
    return true;
}

/* Leaves the better one in `best`. */
static void keep_better(struct trial *best, struct trial *other)
{
    if (other->state > best->state || (other->state == best->state && other->worth > best->worth)) {
        struct trial worse = *best;
        *best = *other;
        *other = worse;
    }
}

/* Whether work of that time could be worth more than `best` is. */
static bool can_be_beaten(const struct class_grading *class, const struct student *student,
                          const struct trial *best, time_t time)
{
    points_t most = best->results.max_score;
    return best->state == TRIAL_GRADED &&
           best->worth < most - terms_penalty(class->terms, student->member, time, most);
}

/* Grades a commit that may have counted, only to learn whether a person must decide. */
static void try_rival(const struct class_grading *class, const struct student *student,
                      const struct candidates *candidates, const struct rival *rival,
                      struct trial *best, struct error *doubt)
{
    struct candidate candidate = {0, best->candidate->attempt, rival->hash.hex};
    OWNED_TRIAL other = trial_run(class, student, candidates, &candidate);
    if (other.state > TRIAL_GRADED) {
        best->state = other.state;
        best->error = other.error;
    } else if (other.state == TRIAL_REFUSED) {
        if (may_hold_work(&other))
            fail(doubt, BLAME_INPUT, "%s cannot be read: %s", rival->cause, other.error.message);
    } else if (results_blame(&other.results) == BLAME_HOST) {
        fail(doubt, BLAME_HOST, "the grader failed on commit %.12s", rival->hash.hex);
    } else if (other.results.score > best->worth) {
        fail(doubt, BLAME_INPUT, "%s would earn " POINTS, rival->cause,
             IN_POINTS(other.results.score));
    }
}

/* Sets `doubt` if the dates and first parents may have chosen the wrong commit. */
static void doubt_history(const struct class_grading *class, const struct student *student,
                          const struct candidates *candidates, struct trial *best,
                          struct error *doubt)
{
    const struct repository *repository = &candidates->repository;
    OWNED_RIVALS rivals = {0};
    if (!rivals_check_clock(repository, class->terms, student->member, best->candidate->commit,
                            doubt) ||
        !can_be_beaten(class, student, best, 0) ||
        !rivals_find(repository, class->terms, student->member, best->results.score == 0, &rivals,
                     doubt))
        return;
    if (rivals.count > RIVALS_MAX)
        fail(doubt, BLAME_INPUT, "%s and %zu other commits may count instead", rivals.items->cause,
             rivals.count - 1);
    ARRAY_FOR_EACH (rival, &rivals)
        if (doubt->blame == BLAME_NOBODY && best->state == TRIAL_GRADED)
            try_rival(class, student, candidates, rival, best, doubt);
}

bool student_grade(const struct class_grading *class, const struct student *student,
                   struct row *row, struct error *error)
{
    OWNED_CANDIDATES candidates = {0};
    if (student->attempts.count == 0 && student->doubt != NULL) {
        add_doubt(row, student->doubt);
        return true;
    }
    if (student->attempts.count == 0)
        return mark_without_code(class, student, ROW_MISSING,
                                 class->handins->strays > 0
                                     ? "nothing was handed in, unless it is an upload that matches "
                                       "nobody; the staff must review that"
                                     : "nothing was handed in",
                                 row, error);
    if (!candidates_find(&class->assignment->workspace, class->handins, student, class->terms,
                         &candidates, error)) {
        add_failure(row, error);
        return true;
    }
    OWNED_TRIAL best = trial_run(class, student, &candidates, candidates.all.items);
    const struct candidate *unread = NULL; /* the earliest, which would lose the least */
    struct error doubt = {0};
    for (size_t i = 1; i < candidates.all.count; i++) {
        OWNED_TRIAL other = trial_run(class, student, &candidates, &candidates.all.items[i]);
        keep_better(&best, &other);
        if (other.state == TRIAL_REFUSED && may_hold_work(&other) &&
            (unread == NULL || other.candidate > unread)) {
            unread = other.candidate;
            fail(&doubt, BLAME_INPUT,
                 "another attempt cannot be read, and may be better (from %s): %s",
                 instant_show(unread->time).text, other.error.message);
        }
    }
    if (unread != NULL && !can_be_beaten(class, student, &best, unread->time))
        doubt.blame = BLAME_NOBODY;
    if (best.state == TRIAL_GRADED && candidates.is_dated_by_git && doubt.blame == BLAME_NOBODY)
        doubt_history(class, student, &candidates, &best, &doubt);
    if (best.state == TRIAL_UNSAVED) {
        *error = best.error;
        return false;
    }
    if (best.state == TRIAL_FAILED)
        row_set_error(row, best.error.message);
    if (best.state == TRIAL_REFUSED)
        return mark_refusal(class, student, &candidates, &best, row, error);
    return best.state != TRIAL_GRADED ||
           mark_graded(class, student, &candidates, &best, &doubt, row, error);
}
