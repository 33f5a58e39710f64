#include "course/trial.h"

#include "course/download/extract.h"
#include "course/store/store.h"

/* The same work may have been run for a teammate, or under another name. */
static struct runs find_runs(const struct class_grading *class, const struct student *student,
                             struct digest submission)
{
    struct runs runs = {0};
    bool is_found = (student->leader != NULL &&
                     store_read_runs(class->folder, student->leader, submission, &runs)) ||
                    store_read_runs(class->folder, student->key, submission, &runs);
    ARRAY_FOR_EACH (key, &student->other_keys)
        is_found = is_found || store_read_runs(class->folder, *key, submission, &runs);
    return runs;
}

/* The results also list the earlier verdicts on tests that a narrower --only leaves out. */
static void keep_unchosen(const struct class_grading *class, const char *key,
                          struct results *results)
{
    OWNED_RESULTS earlier = {0};
    store_find_results(class->folder, key, results->hashes.submission, &earlier);
    ARRAY_FOR_EACH (test, &earlier.unchosen)
        ARRAY_PUSH(&earlier.tests, TAKE(*test));
    results->has_unchosen = true;
    ARRAY_FOR_EACH (test, &earlier.tests) {
        const struct suite_entry *entry = suite_find(&class->assignment->suite, test->name);
        if (entry == NULL || !request_chooses(&class->request, entry))
            ARRAY_PUSH(&results->unchosen, TAKE(*test));
    }
}

static enum trial_state grade(const struct class_grading *class, const struct student *student,
                              struct trial *trial)
{
    struct digest hash = submission_hash(&trial->submission);
    OWNED_GRADING grading;
    grading_open(&grading, class->assignment, &trial->submission, &class->request,
                 find_runs(class, student, hash));
    bool is_marked = grading_mark(&grading, &trial->results);
    if (!is_marked && !class->may_boot)
        return TRIAL_WAITS;
    if (!is_marked && !grading_run(&grading, &trial->results, &trial->error))
        return TRIAL_FAILED;
    keep_unchosen(class, student->key, &trial->results);
    runs_drop_errors(&grading.runs);
    return store_save_runs(class->folder, student->key, hash, &grading.runs, &trial->error)
               ? TRIAL_GRADED
               : TRIAL_UNSAVED;
}

struct trial trial_run(const struct class_grading *class, const struct student *student,
                       const struct candidates *candidates, const struct candidate *candidate)
{
    struct trial trial = {TRIAL_GRADED, .candidate = candidate};
    const char *stubs = class->assignment->stub_folder;
    bool is_read = candidate->commit != NULL
                       ? repository_read(&candidates->repository, candidate->commit, stubs,
                                         &trial.submission, &trial.error)
                       : extract_submission(class->handins, student, candidate->attempt, stubs,
                                            &trial.submission, &trial.error);
    if (is_read)
        trial.state = grade(class, student, &trial);
    else
        trial.state = trial.error.blame == BLAME_HOST ? TRIAL_FAILED : TRIAL_REFUSED;
    points_t score = trial.results.score;
    trial.worth = score - terms_penalty(class->terms, student->member, candidate->time, score);
    if (results_blame(&trial.results) == BLAME_HOST)
        trial.worth = INT64_MAX; /* it may be the best, so the row must show the error */
    return trial;
}

void trial_free(struct trial *trial)
{
    submission_free(&trial->submission);
    results_free(&trial->results);
}
